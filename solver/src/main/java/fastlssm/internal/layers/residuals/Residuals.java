package fastlssm.internal.layers.residuals;

import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.LaneAutoregression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the states leave of each series, and the AR(1)-plus-noise layer on it. */
public final class Residuals {
  /** With fewer readings, the residual is taken to be white. */
  private static final int FEWEST = 8;

  /** How far below 1 the persistence of a random walk is held, so that it has a variance. */
  private static final double LEAK = 1e-7;

  private final Plan plan;
  private final double[][][] values;
  private final int series;
  private final int lanes;

  /** Takes the residuals by sequence, series and step, with NaN for a gap. */
  public Residuals(Plan plan, double[][][] values) {
    this.plan = plan;
    this.values = values;
    series = values[0].length;
    lanes = plan.arithmetic().lanes();
  }

  /**
   * Fits each series' process.
   *
   * @param white the state-space model's own noise, which a series keeps if AR(1) gains too little
   */
  public List<Autoregression> fit(List<Autoregression> white) {
    Autoregression[] found = new Autoregression[series];
    forEachGroup(
        (kernel, first, count) -> {
          double[] counts = new double[count];
          double[] sizes = new double[count];
          double[][] correlations = new double[count][];
          for (int i = 0; i < count; i++) {
            double[] sums = countAndSquares(first + i);
            counts[i] = sums[0];
            sizes[i] = sums[0] >= FEWEST && sums[1] > 1e-200 ? sums[1] / sums[0] : 0;
            correlations[i] =
                new double[] {
                  1 - semivariance(first + i, 1) / sizes[i],
                  1 - semivariance(first + i, 2) / sizes[i]
                };
            kernel.load(i, pieces(first + i), sizes[i] > 0 ? 1 / Math.sqrt(sizes[i]) : 0);
          }
          Autoregression[] units = new ResidualFit(kernel, counts).run(correlations);
          for (int i = 0; i < count; i++) {
            Autoregression unit = units[i];
            found[first + i] =
                sizes[i] > 0 && unit.variance() > 0
                    ? new Autoregression(
                        unit.persistence(), sizes[i] * unit.variance(), sizes[i] * unit.noise())
                    : white.get(first + i);
          }
        });
    return List.of(found);
  }

  /** Returns each series' random walk, or its white noise if it never changes. */
  public List<Autoregression> walks(List<Autoregression> white) {
    List<Autoregression> walks = new ArrayList<>();
    for (int m = 0; m < series; m++) {
      double sum = 0;
      long count = 0;
      for (double[] piece : pieces(m)) {
        for (int n = 0, last = -1; n < piece.length; n++) {
          if (!Double.isNaN(piece[n])) {
            sum += last < 0 ? 0 : Math.pow(piece[n] - piece[last], 2) / (n - last);
            count += last < 0 ? 0 : 1;
            last = n;
          }
        }
      }
      double shock = sum / (double) count;
      walks.add(
          shock > 1e-200
              ? new Autoregression(1 - LEAK, shock / (2 * LEAK), 1e-6 * shock)
              : white.get(m));
    }
    return walks;
  }

  /** Replaces the residuals with the processes' smoothed means, and returns their variances. */
  public double[][][] smooth(List<Autoregression> processes) {
    double[][][] variances = new double[values.length][series][];
    forEachGroup(
        (kernel, first, count) -> {
          for (int i = 0; i < count; i++) {
            Autoregression process = processes.get(first + i);
            kernel.load(i, pieces(first + i), 1 / Math.sqrt(process.total()));
            // The smoother divides by the predicted variance, so white noise keeps a trace of
            // process.
            double share = Math.max(1e-100, process.variance() / process.total());
            kernel.set(i, process.persistence(), share, process.noise() / process.total());
          }
          kernel.smooth();
          for (int m = first; m < first + count; m++) {
            for (int s = 0; s < values.length; s++) {
              variances[s][m] = new double[values[s][m].length];
              kernel.read(
                  m - first,
                  s,
                  1 / Math.sqrt(processes.get(m).total()),
                  values[s][m],
                  variances[s][m]);
            }
          }
        });
    return variances;
  }

  private interface Group {
    void run(LaneAutoregression kernel, int first, int count);
  }

  private void forEachGroup(Group group) {
    int[] lengths = pieces(0).stream().mapToInt(piece -> piece.length).toArray();
    plan.run(
        part -> {
          LaneAutoregression kernel = new LaneAutoregression(plan.arithmetic(), lengths);
          for (int first = part * lanes; first < series; first += plan.threads() * lanes) {
            group.run(kernel, first, Math.min(lanes, series - first));
          }
        });
  }

  /** Returns the number of a series' residuals, and the sum of their squares. */
  private double[] countAndSquares(int m) {
    long count = 0;
    double squares = 0;
    for (double[] piece : pieces(m)) {
      for (double y : piece) {
        count -= Gaps.present(y);
        squares += Gaps.orZero(y * y);
      }
    }
    return new double[] {(double) count, squares};
  }

  /** Returns half the mean square of a series' changes over a lag; NaN if it has none. */
  private double semivariance(int m, int lag) {
    long count = 0;
    double squares = 0;
    for (double[] piece : pieces(m)) {
      for (int n = lag; n < piece.length; n++) {
        double change = piece[n] - piece[n - lag];
        count -= Gaps.present(change);
        squares += Gaps.orZero(change * change);
      }
    }
    return squares / 2 / (double) count;
  }

  private List<double[]> pieces(int m) {
    return Arrays.stream(values).map(sequence -> sequence[m]).toList();
  }
}
