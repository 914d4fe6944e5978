package fastlssm.internal.outliers;

import java.util.Arrays;

/**
 * How much a series usually changes, and how large a residual must be to be a spike.
 *
 * @param scale the standard deviation that a Gaussian series with such changes would have if it
 *     were white
 * @param threshold the least residual of a spike, as a multiple of the scale
 */
record Spread(double scale, double threshold) {
  /** The threshold for long Gaussian series, which flags about 0.001% of their readings. */
  private static final double GAUSSIAN = 4.4 * Robust.OFF_GRID;

  /** The upper quartile of the absolute difference of two standard Gaussians. */
  private static final double QUARTILE = 1.627;

  /** The ratio of that difference's ninth decile to its median, with a little slack. */
  private static final double GAUSSIAN_TAIL = 2.6;

  /** Estimates the spread from the first {@code count} sorted absolute changes. */
  static Spread of(double[] changes, int count) {
    double quartile = Robust.quantile(changes, count, 0.75);
    double decile = Robust.quantile(changes, count, 0.9);
    double tail = decile / Math.max(Robust.quantile(changes, count, 0.5), quartile / 4);
    double heavy = tail > GAUSSIAN_TAIL ? Math.pow(tail / GAUSSIAN_TAIL, 1.5) : 1;
    return new Spread(quartile / QUARTILE, GAUSSIAN * Math.min(heavy, 50) * (1 + 15.0 / count));
  }

  /**
   * Returns the scale of the changes over {@code lag} places near {@code values[at]}, without those
   * that touch a value fewer than {@code burst} places from it.
   */
  static double localScale(double[] values, int from, int to, int at, int lag, int burst) {
    int reach = 12 + burst + lag;
    double[] changes = new double[2 * reach];
    int count = 0;
    for (int i = Math.max(from, at - reach); i + lag < Math.min(to, at + reach + 1); i++) {
      if (Math.abs(i - at) >= burst && Math.abs(i + lag - at) >= burst) {
        changes[count++] = Math.abs(values[i + lag] - values[i]);
      }
    }
    Arrays.sort(changes, 0, count);
    return count == 0 ? 0 : Robust.quantile(changes, count, 0.7) / QUARTILE;
  }
}
