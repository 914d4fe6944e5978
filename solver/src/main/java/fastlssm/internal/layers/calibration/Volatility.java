package fastlssm.internal.layers.calibration;

import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;
import java.util.function.IntFunction;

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

  /**
   * Measures one panel.
   *
   * @param anomalies gives a row of C less its cycles
   */
  public Volatility(
      Plan plan, List<LevelCurve> curves, int steps, IntFunction<double[]> anomalies) {
    this.curves = curves;
    int blocks = (steps + BLOCK - 1) / BLOCK;
    own = new float[curves.size()][];
    float[][] counts = new float[curves.size()][];
    plan.forEach(
        own.length,
        row -> {
          own[row] = new float[blocks];
          counts[row] = new float[blocks];
          addChanges(anomalies.apply(row), own[row], counts[row]);
        });
    shared = new float[blocks];
    float[] allCounts = new float[blocks];
    for (int row = 0; row < own.length; row++) {
      for (int b = 0; b < blocks; b++) {
        shared[b] += own[row][b];
        allCounts[b] += counts[row][b];
      }
    }
    smooth(shared, allCounts);
    plan.forEach(own.length, row -> smooth(own[row], counts[row]));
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

  /** Returns the features of a cell, as a {@link Correction} takes them. */
  public double[] features(int row, int step, double mean, double variance) {
    return new double[] {
      Math.log(variance), curves.get(row).at(mean), own[row][step / BLOCK], shared[step / BLOCK]
    };
  }
}
