package fastlssm.internal.layers.calibration;

import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;

/**
 * How variable the series of one panel are around each cell, in three ways: at the cell's level,
 * lately in its own series, and lately in all of them. Each is the logarithm of a mean absolute
 * change over its usual size.
 */
public final class Volatility {
  static final int FEATURES = 3;

  /** Added to every ratio, so that a dry spell cannot drive an error bar to zero. */
  static final double FLOOR = 0.05;

  /** The steps that share one value. */
  private static final int BLOCK = 4;

  /** The weight of a block's changes in its neighbour. */
  private static final double DECAY = 0.7;

  /** The usual change counts as much as this many changes nearby. */
  private static final double POOLING = 2;

  private final List<LevelCurve> curves;
  private final float[][] own;
  private final float[] shared;

  /** One series' absolute changes, summed and counted in each block of steps. */
  public record Changes(float[] sums, float[] counts) {
    /** Takes a row of C less its cycles, in a panel of so many steps. */
    public static Changes of(double[] anomalies, int steps) {
      Changes changes = new Changes(new float[blocks(steps)], new float[blocks(steps)]);
      addChanges(anomalies, changes.sums, changes.counts);
      return changes;
    }
  }

  /** Measures one panel from the changes of each row of C, which it takes over. */
  public Volatility(Plan plan, List<LevelCurve> curves, int steps, List<Changes> rows) {
    this.curves = List.copyOf(curves);
    own = rows.stream().map(Changes::sums).toArray(float[][]::new);
    shared = new float[blocks(steps)];
    float[] allCounts = new float[shared.length];
    for (Changes row : rows) {
      add(row.sums, shared);
      add(row.counts, allCounts);
    }
    smooth(shared, allCounts);
    plan.forEach(own.length, row -> smooth(own[row], rows.get(row).counts));
  }

  private static int blocks(int steps) {
    return (steps + BLOCK - 1) / BLOCK;
  }

  private static void add(float[] values, float[] sums) {
    for (int b = 0; b < sums.length; b++) {
      sums[b] += values[b];
    }
  }

  /** Sums each block's absolute changes, in units of the series' mean one. */
  private static void addChanges(double[] a, float[] sums, float[] counts) {
    double total = 0;
    long count = 0;
    for (int n = 1; n < a.length; n++) {
      total += Gaps.orZero(Math.abs(a[n] - a[n - 1]));
      count -= Gaps.present(a[n] - a[n - 1]);
    }
    double unit = (double) count / total;
    for (int n = 1; n < a.length && total > 0; n++) {
      sums[n / BLOCK] += (float) Gaps.orZero(Math.abs(a[n] - a[n - 1]) * unit);
      counts[n / BLOCK] -= (float) Gaps.present(a[n] - a[n - 1]);
    }
  }

  /** Replaces the sums with the logarithm of their exponentially weighted mean, from both sides. */
  private static void smooth(float[] sums, float[] counts) {
    double[] earlierSums = new double[sums.length];
    double[] earlierCounts = new double[sums.length];
    // The trace that is added keeps a long gap from decaying into denormals.
    for (int b = 1; b < sums.length; b++) {
      earlierSums[b] = DECAY * (earlierSums[b - 1] + sums[b - 1]) + 1e-30;
      earlierCounts[b] = DECAY * (earlierCounts[b - 1] + counts[b - 1]) + 1e-30;
    }
    double sum = 0;
    double count = 0;
    for (int b = sums.length - 1; b >= 0; b--) {
      sum = DECAY * sum + sums[b] + 1e-30;
      count = DECAY * count + counts[b] + 1e-30;
      sums[b] =
          (float)
              Math.log(
                  FLOOR + (sum + earlierSums[b] + POOLING) / (count + earlierCounts[b] + POOLING));
    }
  }

  /**
   * Returns a cell's features for a {@link Correction}, given the states' variance and the rest.
   */
  public double[] features(int row, int step, double mean, double states, double rest) {
    double variance = states + rest;
    return new double[] {
      Math.log(variance),
      curves.get(row).at(mean),
      own[row][step / BLOCK],
      shared[step / BLOCK],
      2 * states / variance
    };
  }
}
