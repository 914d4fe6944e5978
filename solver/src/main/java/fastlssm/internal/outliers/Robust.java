package fastlssm.internal.outliers;

import java.util.Arrays;

/** Order statistics that treat both signs alike, and the sampling that keeps them cheap. */
final class Robust {
  /** The most values that are sorted to estimate a quantile. */
  static final int SAMPLE = 1024;

  /**
   * Multiplies thresholds so that rounded readings never fall exactly on one, where a change of
   * units could tip them either way.
   */
  static final double OFF_GRID = 1.000_123_456_7;

  private static final double GOLDEN = 0.618_033_988_749_894_9;

  private Robust() {}

  /** Returns the i-th of {@code size} rising indices below {@code count}, in step with no cycle. */
  static int sampleIndex(int i, int size, int count) {
    int from = (int) ((long) i * count / size);
    int to = (int) ((i + 1L) * count / size);
    double turns = i * GOLDEN;
    return from + (int) ((turns - (int) turns) * (to - from));
  }

  static double median(double a, double b, double c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  /** Returns the median of a range that is not empty. */
  static double median(double[] values, int from, int to) {
    if (to - from == 3) {
      return median(values[from], values[from + 1], values[from + 2]);
    }
    double[] sorted = Arrays.copyOfRange(values, from, to);
    Arrays.sort(sorted);
    return sorted[(sorted.length - 1) / 2] / 2 + sorted[sorted.length / 2] / 2;
  }

  /** Returns a quantile of the first {@code count} values, which are sorted. */
  static double quantile(double[] sorted, int count, double share) {
    return sorted[(int) (share * (count - 1) + 0.5)];
  }

  /** Returns how far a value lies outside the interval between two others, with its sign. */
  static double standOff(double value, double before, double after) {
    return value - median(value, before, after);
  }
}
