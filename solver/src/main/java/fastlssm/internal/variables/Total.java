package fastlssm.internal.variables;

import fastlssm.internal.panel.SeriesSummary;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A running total, which the model sees as its changes. Across a gap the change between the
 * readings on either side is known, and is shared out in proportion to the expected changes. All
 * the work is on direction × total, which never falls.
 */
public final class Total implements Predictive {
  /**
   * Where a total stands.
   *
   * @param mean its expected value; NaN if it is unknown
   * @param variance its variance
   * @param correlation that of the errors of consecutive changes
   */
  public record Anchor(double mean, double variance, double correlation) {
    /** Nothing known. */
    public static final Anchor NONE = new Anchor(Double.NaN, 0, 0);
  }

  private final Variable variable;
  private final Level changes;
  private final double[] readings;
  private final int direction;
  private final double start;
  private final double correlation;
  private final double[] means;
  private final double[] variances;
  private final Map<Double, double[]> quantiles = new ConcurrentHashMap<>();

  Total(Variable variable, Gaussians cells, double[] readings, Anchor before) {
    this.variable = variable;
    this.readings = readings;
    changes = new Level(cells, new Range(0, Double.POSITIVE_INFINITY));
    direction = variable.kind().direction();
    start = direction * before.mean;
    correlation = Double.isNaN(start) ? correlation(variable.encode(readings)) : before.correlation;
    means = Arrays.stream(readings).map(y -> direction * y).toArray();
    variances = new double[means.length];
    forEachGap((from, to) -> bridge(from, to, from == 0 ? before.variance : 0));
  }

  /** Returns where the total stands at the last step. */
  public Anchor end() {
    return new Anchor(mean(means.length - 1), variances[means.length - 1], correlation);
  }

  private static double correlation(double[] changes) {
    SeriesSummary summary = SeriesSummary.of(List.of(changes));
    double sum = 0;
    double pairs = 1;
    for (int n = 1; n < changes.length; n++) {
      double product =
          (changes[n] - summary.mean())
              / summary.deviation()
              * (changes[n - 1] - summary.mean())
              / summary.deviation();
      sum += Gaps.orZero(product);
      pairs -= (double) Gaps.present(product);
    }
    return Math.max(0, Math.min(0.99, sum / pairs));
  }

  private interface Gap {
    void at(int from, int to);
  }

  private void forEachGap(Gap gap) {
    for (int from = 0, to = 0; from < readings.length; from = ++to) {
      while (to < readings.length && Double.isNaN(readings[to])) {
        to++;
      }
      if (to > from) {
        gap.at(from, to);
      }
    }
  }

  private double before(int from) {
    return from == 0 ? start : direction * readings[from - 1];
  }

  /** A reading below the one before the gap follows a reset, and says nothing about the gap. */
  private double after(int from, int to) {
    double after = to == readings.length ? Double.NaN : direction * readings[to];
    return after < before(from) ? Double.NaN : after;
  }

  /** Estimates the steps of a gap, from {@code from} to before {@code to}. */
  private void bridge(int from, int to, double startVariance) {
    int count = Math.min(to + 1, readings.length) - from;
    double[] sums = new double[count];
    double[] deviations = new double[count];
    for (int i = 0; i < count; i++) {
      // A trace of change in every step shares the total out evenly where none is expected.
      sums[i] = (i == 0 ? 0 : sums[i - 1]) + changes.mean(from + i) + 1e-300;
      deviations[i] = changes.deviation(from + i, true);
    }
    double[] heads = sumVariances(deviations, false);
    double[] tails = sumVariances(deviations, true);
    double before = before(from);
    double after = after(from, to);
    for (int n = from; n < to; n++) {
      int i = n - from;
      if (Double.isNaN(after)) {
        means[n] = before + sums[i];
        variances[n] = startVariance + heads[i];
      } else if (Double.isNaN(before)) {
        means[n] = after - (sums[count - 1] - sums[i]);
        variances[n] = tails[i + 1];
      } else {
        double share = sums[i] / sums[count - 1];
        double covariance = (heads[count - 1] - heads[i] - tails[i + 1]) / 2;
        double variance =
            (1 - share) * ((1 - share) * heads[i] - 2 * share * covariance)
                + share * share * tails[i + 1];
        means[n] = Math.min(after, before + share * (after - before));
        // No share of a known change can vary more than one that is all or nothing.
        variances[n] =
            Math.min(Math.max(0, variance), share * (1 - share) * Math.pow(after - before, 2));
      }
    }
  }

  /** Returns the variance of the sum of AR(1) errors up to each step, or from each step on. */
  private double[] sumVariances(double[] deviations, boolean backwards) {
    double[] result = new double[deviations.length];
    double carried = 0;
    double variance = 0;
    for (int k = 0; k < result.length; k++) {
      int i = backwards ? result.length - 1 - k : k;
      variance += deviations[i] * (deviations[i] + 2 * correlation * carried);
      carried = deviations[i] + correlation * carried;
      result[i] = variance;
    }
    return result;
  }

  @Override
  public double mean(int step) {
    return inRange(step, means[step]);
  }

  private double inRange(int step, double value) {
    return Double.isNaN(readings[step]) ? variable.range().clip(direction * value) : readings[step];
  }

  @Override
  public double deviation(int step, boolean noisy) {
    return Double.isNaN(means[step]) ? Double.NaN : Math.sqrt(variances[step]);
  }

  @Override
  public double quantile(int step, double normal) {
    return inRange(step, quantiles.computeIfAbsent(direction * normal, this::quantiles)[step]);
  }

  /** A lower limit holds for all later steps too, and an upper limit for all earlier ones. */
  private double[] quantiles(double normal) {
    double[] path = new double[means.length];
    Arrays.setAll(path, n -> means[n] + normal * Math.sqrt(variances[n]));
    forEachGap(
        (from, to) -> {
          double low = Double.isNaN(before(from)) ? Double.NEGATIVE_INFINITY : before(from);
          double high = Double.isNaN(after(from, to)) ? Double.POSITIVE_INFINITY : after(from, to);
          for (int k = 0; k < to - from; k++) {
            int n = normal < 0 ? from + k : to - 1 - k;
            path[n] = Math.max(low, Math.min(high, path[n]));
            low = normal < 0 ? path[n] : low;
            high = normal < 0 ? high : path[n];
          }
        });
    return path;
  }

  @Override
  public double[] draw(Draw draw) {
    double[] drawn = changes.draw(draw);
    double[] path = new double[means.length];
    forEachGap(
        (from, to) -> {
          double before = before(from);
          double after = after(from, to);
          double whole = Arrays.stream(drawn, from, Math.min(to + 1, drawn.length)).sum();
          double sum = 0;
          for (int n = from; n < to; n++) {
            sum += drawn[n];
            if (Double.isNaN(before) || Double.isNaN(after)) {
              path[n] = Double.isNaN(after) ? before + sum : after - Math.max(0, whole - sum);
            } else {
              path[n] =
                  whole > 0 ? Math.min(after, before + sum / whole * (after - before)) : means[n];
            }
          }
        });
    Arrays.setAll(path, n -> inRange(n, path[n]));
    return path;
  }
}
