package fastlssm.internal.holdout;

import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The data on which models are compared: a sample of a long panel, with readings hidden. A short
 * panel is hidden in several ways, so that there are enough errors to judge by.
 *
 * @param truth the sample
 * @param training the sample less what is hidden, for each fold
 * @param share of the steps that the sample holds
 */
public record Folds(Sequences truth, List<Sequences> training, double share) {
  /** The readings in the sample of a larger panel. */
  private static final double SAMPLE = 250_000;

  private static final int FEWEST_STEPS = 3000;

  /** As many as the smoother often has segments, which then need no joining. */
  private static final int WINDOWS = 8;

  /** Folds are added until they have this many readings between them. */
  private static final double ENOUGH = 4000;

  private static final int MOST_FOLDS = 6;

  /**
   * Samples the data and hides readings.
   *
   * @param series those that take part, in an order that does not depend on that of the columns
   * @param period the steps in the shortest cycle, or 1
   */
  public static Folds of(Sequences data, int[] series, int period) {
    double readings = (double) Arrays.stream(series).mapToLong(m -> Mask.readings(data, m)).sum();
    double share = Math.max(SAMPLE / readings, FEWEST_STEPS / (double) data.steps());
    boolean sampled = share < 0.7;
    Sequences truth = sampled ? windows(data, share) : data;
    Mask mask = new Mask(truth, series, period);
    int folds = (int) Math.min(MOST_FOLDS, Math.ceil(ENOUGH / readings));
    return new Folds(
        truth, IntStream.range(0, folds).mapToObj(mask::hide).toList(), sampled ? share : 1);
  }

  /** Returns whether the sample is smaller than the data. */
  public boolean sampled() {
    return share < 1;
  }

  /** Returns evenly spaced windows that hold a share of the steps. */
  private static Sequences windows(Sequences data, double share) {
    int length = (int) (share * (double) data.steps() / WINDOWS);
    List<Frame> windows = new ArrayList<>();
    double credit = 0.5;
    for (Frame frame : data.frames()) {
      for (long from = 0; from < frame.steps(); from += length) {
        credit += share;
        if (credit >= 1) {
          credit--;
          windows.add(frame.slice((int) from, (int) Math.min(length, frame.steps() - from)));
        }
      }
    }
    return new Sequences(windows, data.names());
  }
}
