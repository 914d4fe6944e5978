package fastlssm.internal.layers.calibration;

import fastlssm.internal.panel.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much a series changes from step to step at each of its levels.
 *
 * @param levels the knots, ascending, on the model's scale
 * @param logs at each, the logarithm of the mean absolute change over that of the whole series
 */
public record LevelCurve(double[] levels, double[] logs) {
  /** The quantiles that separate the knots' readings. */
  private static final double[] EDGES = {0.05, 0.2, 0.4, 0.6, 0.8, 0.95};

  /** The number of knots. */
  public static final int KNOTS = EDGES.length + 1;

  /** The whole series' change counts as much as this many readings at each knot. */
  private static final double POOLING = 10;

  /** Fits the curve to the pieces of a series, with and without its cycles. */
  public static LevelCurve of(List<double[]> values, List<double[]> anomalies) {
    Sample sample = Sample.of(values);
    // Just above the quantiles, so that rounding cannot split the readings that tie with one.
    double[] edges = Arrays.stream(EDGES).map(share -> sample.quantile(share) + 1e-7).toArray();
    double[] counts = new double[KNOTS];
    double[] levels = new double[KNOTS];
    double[] changes = new double[KNOTS];
    for (int s = 0; s < values.size(); s++) {
      add(values.get(s), anomalies.get(s), edges, counts, levels, changes);
    }
    double usual = Arrays.stream(changes).sum() / Arrays.stream(counts).sum();
    int[] used = IntStream.range(0, KNOTS).filter(k -> counts[k] > 0 && usual > 0).toArray();
    return new LevelCurve(
        Arrays.stream(used).mapToDouble(k -> levels[k] / counts[k]).toArray(),
        Arrays.stream(used)
            .mapToDouble(
                k ->
                    Math.log(
                        Volatility.FLOOR + (changes[k] / usual + POOLING) / (counts[k] + POOLING)))
            .toArray());
  }

  /** Adds pairs of consecutive readings to the sums of their knots. */
  private static void add(
      double[] z, double[] a, double[] edges, double[] counts, double[] levels, double[] changes) {
    for (int n = 1; n < z.length; n += 1 + z.length / 20_000) {
      double level = (z[n] + z[n - 1]) / 2;
      if (!Double.isNaN(level)) {
        int knot = 0;
        for (double edge : edges) {
          knot += level > edge ? 1 : 0;
        }
        counts[knot]++;
        levels[knot] += level;
        changes[knot] += Math.abs(a[n] - a[n - 1]);
      }
    }
  }

  /** Returns the curve at a level: straight between the knots, and flat beyond them. */
  double at(double level) {
    int k = 0;
    while (k < levels.length && level > levels[k]) {
      k++;
    }
    if (k == 0 || k == levels.length) {
      return levels.length == 0 ? 0 : logs[Math.max(0, k - 1)];
    }
    return logs[k] + (logs[k - 1] - logs[k]) * (levels[k] - level) / (levels[k] - levels[k - 1]);
  }
}
