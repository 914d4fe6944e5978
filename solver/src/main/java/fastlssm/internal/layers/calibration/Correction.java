package fastlssm.internal.layers.calibration;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.internal.holdout.Errors;
import java.util.Arrays;
import java.util.List;

/**
 * The logarithm of the factor by which a standard deviation is corrected: a regression on the size
 * of errors that were held out.
 *
 * @param intercepts for each row of C
 * @param typical for each row, the mean logarithm of its uncorrected variance
 * @param slopes for the logarithm of the variance over its typical value, then for each feature of
 *     {@link Volatility}, and for twice the share of the variance that is due to the states
 * @param reach how far that first logarithm was seen to go; it is held within this
 */
public record Correction(double[] intercepts, double[] typical, double[] slopes, double reach) {
  /** The number of slopes. */
  public static final int SLOPES = 2 + Volatility.FEATURES;

  /** A series' own intercept counts as much as the panel's once it has this many cells. */
  private static final double POOLING = 40;

  /** No correction counts as much as this many cells. */
  private static final double DOUBT = 25;

  private static final int ROUNDS = 8;

  /** The mean absolute value of a standard normal variable. */
  private static final double MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

  /**
   * One held-out reading.
   *
   * @param row its row of C
   * @param error its error over its uncorrected standard deviation, in absolute value
   * @param features the logarithm of its uncorrected variance, then its {@link Volatility} and the
   *     states' share
   */
  public record Cell(int row, double error, double[] features) {}

  /** Returns the logarithm of the factor, given a cell's features. */
  public double at(int row, double[] features) {
    double sum = intercepts[row] + slopes[0] * excess(row, features);
    for (int j = 1; j < SLOPES; j++) {
      sum += slopes[j] * features[j];
    }
    return sum;
  }

  private double excess(int row, double[] features) {
    return Math.max(-reach, Math.min(reach, features[0] - typical[row]));
  }

  /**
   * Regresses the absolute errors, which heavy tails disturb less than squares, with a logarithmic
   * link. It then moves all intercepts until 95% intervals hold 95% of the readings.
   */
  public static Correction of(List<Cell> cells, int rows) {
    double[] counts = new double[rows];
    double[] typical = new double[rows];
    for (Cell cell : cells) {
      typical[cell.row] += (cell.features[0] - typical[cell.row]) / ++counts[cell.row];
    }
    double usual = cells.stream().mapToDouble(cell -> cell.features[0]).average().orElse(0);
    Arrays.setAll(typical, row -> counts[row] > 0 ? typical[row] : usual);
    double reach =
        cells.stream().mapToDouble(c -> Math.abs(c.features[0] - typical[c.row])).max().orElse(0);
    Correction fit = new Correction(new double[rows], typical, new double[SLOPES], reach);
    for (int round = 0; round < ROUNDS; round++) {
      fit.updateIntercepts(cells, counts);
      fit.updateSlopes(cells);
    }
    fit.updateIntercepts(cells, counts);
    double[] sizes = cells.stream().mapToDouble(fit::size).sorted().toArray();
    double tail =
        sizes.length == 0 ? 0 : sizes[(int) (0.95 * sizes.length)] * MEAN_ABSOLUTE / Errors.Z95;
    // A quantile needs more cells than a mean does before it can be trusted.
    double shift = Math.log(Math.max(tail, 0.5)) * sizes.length / (sizes.length + 4 * DOUBT);
    Arrays.setAll(fit.intercepts, row -> fit.intercepts[row] + shift);
    return fit;
  }

  /** Returns a cell's corrected error, on a scale where its expected value is 1. */
  private double size(Cell cell) {
    return Math.min(30, cell.error * Math.exp(-at(cell.row, cell.features)) / MEAN_ABSOLUTE);
  }

  private void updateIntercepts(List<Cell> cells, double[] counts) {
    double[] sums = new double[counts.length];
    cells.forEach(cell -> sums[cell.row] += size(cell) * Math.exp(intercepts[cell.row]));
    double pooled = (Arrays.stream(sums).sum() + DOUBT) / (cells.size() + DOUBT);
    Arrays.setAll(
        intercepts, row -> Math.log((sums[row] + POOLING * pooled) / (counts[row] + POOLING)));
  }

  /** Takes one step of Fisher scoring, with a constant so that it does not fight the intercepts. */
  private void updateSlopes(List<Cell> cells) {
    int k = SLOPES + 1;
    double[] information = Matrices.identity(k, DOUBT);
    double[] score = Arrays.copyOf(Matrices.scaled(-DOUBT, slopes), k);
    double[] x = new double[k];
    for (Cell cell : cells) {
      System.arraycopy(cell.features, 0, x, 0, SLOPES);
      x[0] = excess(cell.row, cell.features);
      x[SLOPES] = 1;
      double residual = size(cell) - 1;
      for (int i = 0; i < k; i++) {
        score[i] += x[i] * residual;
        for (int j = 0; j <= i; j++) {
          information[i * k + j] += x[i] * x[j];
        }
      }
    }
    double[] step = Cholesky.of(k, information).orElseThrow().solve(score);
    Arrays.setAll(slopes, j -> slopes[j] + Math.max(-0.3, Math.min(0.3, step[j])));
    // Below −½ a larger variance would give a narrower interval.
    slopes[0] = Math.max(slopes[0], -0.4);
  }
}
