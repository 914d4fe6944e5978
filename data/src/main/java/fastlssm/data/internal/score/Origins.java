package fastlssm.data.internal.score;

import fastlssm.Panel;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Where a backtest's training rows end and its forecasts start.
 *
 * @param latest the last step at which a whole forecast fits in the panel
 * @param training the number of training rows
 * @param first the earliest origin, or 0 for the step after the training rows
 * @param last the latest origin
 * @param count the size of the sample, if there is no stride
 * @param stride the distance between origins, or 0 for a sample
 */
public record Origins(int latest, int training, int first, int last, int count, int stride) {
  private static final double TRAINING_SHARE = 0.7;
  private static final int FEWEST = 20;
  private static final int MOST = 200;

  /**
   * Each origin costs a pass over the panel, and the default sample passes over this many cells.
   */
  private static final double CELLS = 1e7;

  /** Multiples of the golden ratio have fractional parts that never fall into a cycle. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** Returns the default for forecasts of so many steps. */
  public static Origins of(Panel panel, int horizon) {
    atLeastOne("the horizon", horizon);
    int latest = panel.steps() - horizon;
    if (latest < 2) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "a horizon of %d steps leaves too few of the %d rows to fit on",
              horizon,
              panel.steps()));
    }
    int training = (int) Math.min(latest, Math.round(TRAINING_SHARE * panel.steps()));
    int count = (int) Math.max(FEWEST, Math.min(MOST, CELLS / panel.steps() / panel.series()));
    return new Origins(latest, training, 0, latest, count, 0);
  }

  /** Returns these with another number of training rows. */
  public Origins withTraining(int steps) {
    if (steps < 1 || steps > latest) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the training rows must number from 1 to %d, to leave room for a forecast, not %d",
              latest,
              steps));
    }
    return new Origins(latest, steps, first, last, count, stride);
  }

  /** Returns these within a range, which includes both its ends. */
  public Origins withRange(int from, int to) {
    if (from < 1 || from > to || to > latest) {
      throw new IllegalArgumentException(
          "the origins must run forwards within steps 1 to "
              + latest
              + ", to leave room for a forecast, not from "
              + from
              + " to "
              + to);
    }
    return new Origins(latest, training, from, to, count, stride);
  }

  /** Returns these as a sample. */
  public Origins withCount(int size) {
    return new Origins(latest, training, first, last, atLeastOne("the number of origins", size), 0);
  }

  /** Returns these evenly spaced. */
  public Origins withStride(int steps) {
    return new Origins(latest, training, first, last, count, atLeastOne("the stride", steps));
  }

  /** Returns the origins in order. A sample takes one from each of equal parts of the range. */
  public List<Integer> steps() {
    int from = first == 0 ? training : first;
    if (from < training) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the first origin, step %d, lies within the %d training rows",
              from,
              training));
    }
    long span = last - from + 1L;
    if (stride > 0) {
      return IntStream.rangeClosed(0, (last - from) / stride)
          .mapToObj(k -> from + k * stride)
          .toList();
    }
    int parts = (int) Math.min(count, span);
    return IntStream.range(0, parts)
        .mapToObj(
            k -> {
              long start = span * k / parts;
              long width = span * (k + 1) / parts - start;
              return (int) (from + start + (long) (k * GOLDEN % 1 * (double) width));
            })
        .toList();
  }

  private static int atLeastOne(String what, int value) {
    if (value < 1) {
      throw new IllegalArgumentException(what + " must be at least 1, not " + value);
    }
    return value;
  }
}
