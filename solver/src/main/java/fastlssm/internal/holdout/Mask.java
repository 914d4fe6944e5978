package fastlssm.internal.holdout;

import fastlssm.Timeline;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Hides readings in the pattern of a panel's own gaps: as many short and long ones in proportion,
 * and as many outages of all series at once.
 */
public final class Mask {
  /** The share of the cells that is hidden. */
  private static final double HIDDEN = 0.12;

  /** A panel with fewer gaps than this share of its cells is taken to have some of every kind. */
  private static final double FEW = 0.002;

  /** No hidden gap is longer than this share of the longest sequence that it is hidden in. */
  private static final int LONGEST = 6;

  private final int[] series;

  /** By length, the number of gaps in one series, and the number in all series at once. */
  private final double[] own;

  private final double[] shared;

  /**
   * Counts the gaps.
   *
   * @param series those that take part, in an order that does not depend on that of the columns
   * @param steps the length of the longest sequence in which readings will be hidden
   */
  public Mask(Sequences data, int[] series, int steps) {
    this.series = series;
    own = new double[Math.max(1, steps / LONGEST) + 1];
    shared = new double[own.length];
    for (Frame frame : data.frames()) {
      count(frame);
    }
    Timeline timeline = data.timeline();
    long day = timeline instanceof Timeline.Clock ? Math.round(1 / timeline.spacing()) : 0;
    int outage = (int) Math.min(own.length - 1, Math.max(6, day));
    double cells = FEW * (double) data.steps() * series.length;
    own[1] += cells / 2;
    own[outage] += cells / 4 / outage;
    shared[outage] += cells / 4 / outage / series.length;
  }

  private void count(Frame frame) {
    long[] present = new long[frame.steps()];
    for (int m : series) {
      double[] column = frame.columns()[m];
      for (int n = 0; n < present.length; n++) {
        present[n] |= Gaps.present(column[n]);
      }
    }
    int run = 0;
    for (long any : present) {
      shared[Math.min(run, shared.length - 1)] -= (double) any;
      run = any != 0 ? 0 : run + 1;
    }
    for (int m : series) {
      double[] column = frame.columns()[m];
      run = 0;
      for (int n = 0; n < present.length; n++) {
        long reading = Gaps.present(column[n]);
        own[Math.min(run, own.length - 1)] -= (double) reading;
        run = (int) ((run - present[n]) & ~reading);
      }
      own[Math.min(run, own.length - 1)]++;
    }
  }

  /** Returns a copy of the data with more gaps. A series keeps at least half of its readings. */
  public Sequences hide(Sequences data, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Sequences copy = data.map(frame -> frame.slice(0, frame.steps()));
    double cells = 0;
    for (int length = 1; length < own.length; length++) {
      cells += length * (own[length] + series.length * shared[length]);
    }
    double rate = HIDDEN * series.length / cells;
    double ownCredit = random.nextDouble();
    double sharedCredit = random.nextDouble();
    for (Frame frame : copy.frames()) {
      for (int length = 1; length < own.length; length++) {
        int count = Math.min(length, frame.steps());
        for (ownCredit += rate * frame.steps() * own[length]; ownCredit >= 1; ownCredit--) {
          int from = random.nextInt(frame.steps() - count + 1);
          Arrays.fill(
              frame.columns()[series[random.nextInt(series.length)]],
              from,
              from + count,
              Double.NaN);
        }
        for (sharedCredit += rate * frame.steps() * shared[length];
            sharedCredit >= 1;
            sharedCredit--) {
          int from = random.nextInt(frame.steps() - count + 1);
          for (int m : series) {
            Arrays.fill(frame.columns()[m], from, from + count, Double.NaN);
          }
        }
      }
    }
    for (int m : series) {
      if (readings(copy, m) < Math.max(3, readings(data, m) / 2)) {
        for (int s = 0; s < copy.frames().size(); s++) {
          double[] whole = data.pieces(m).get(s);
          System.arraycopy(whole, 0, copy.pieces(m).get(s), 0, whole.length);
        }
      }
    }
    return copy;
  }

  /** Returns the number of readings of a series. */
  public static long readings(Sequences data, int series) {
    long count = 0;
    for (double[] piece : data.pieces(series)) {
      for (double y : piece) {
        count -= Gaps.present(y);
      }
    }
    return count;
  }
}
