package fastlssm.internal.layers.calibration;

import java.util.Arrays;
import java.util.List;

/**
 * Finds the {@link Calibration}s under which held-out errors have a mean square of one variance. A
 * correction is shrunk by its standard error, so a model that is right is left nearly alone.
 */
public final class CalibrationFit {
  /** A series' own factor counts for as much as the panel's once it has this many cells. */
  private static final double POOLING = 200;

  private static final int FEWEST_CELLS = 30;
  private static final int FEWEST_OUTAGES = 4;

  /**
   * One held-out reading.
   *
   * @param series its series
   * @param square its squared error
   * @param states the variance due to the states
   * @param own the rest of the variance
   */
  public record Cell(int series, double square, double states, double own) {}

  private CalibrationFit() {}

  /**
   * Calibrates each series.
   *
   * @param scattered single cells
   * @param outages the cells of each stretch in which all series were held out
   * @param variances each series' variance about its cycles
   */
  public static Calibration[] of(
      List<Cell> scattered, List<List<Cell>> outages, double[] variances) {
    Calibration[] found = scattered(scattered, variances);
    if (outages.size() < FEWEST_OUTAGES) {
      return found;
    }
    double[] ratios = ratios(outages, found, 0);
    double mean = Arrays.stream(ratios).average().orElseThrow();
    double error =
        Math.sqrt(Arrays.stream(ratios).map(r -> Math.pow(r / mean - 1, 2)).sum()) / ratios.length;
    double target = mean / shrunk(mean, error);
    double low = 0.25;
    double high = 100;
    for (int i = 0; i < 12; i++) {
      double middle = Math.sqrt(low * high);
      if (Arrays.stream(ratios(outages, found, middle - 1)).average().orElseThrow() > target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // Where the correction hardly matters, as in one-step outages, the search must not run away.
    double widest = Math.pow(mean / target, 4);
    double outage = Math.max(Math.min(1, widest), Math.min(Math.max(1, widest), low)) - 1;
    Arrays.setAll(found, m -> found[m].withOutage(Double.isFinite(outage) ? outage : 0));
    return found;
  }

  private static Calibration[] scattered(List<Cell> cells, double[] variances) {
    int series = variances.length;
    double[] counts = new double[series];
    double[] ratios = new double[series];
    double[] totals = new double[series];
    double[] states = new double[series];
    for (Cell cell : cells) {
      counts[cell.series]++;
      ratios[cell.series] += cell.square / (cell.states + cell.own);
      totals[cell.series] += cell.states + cell.own;
      states[cell.series] += cell.states;
    }
    double pooled =
        cells.size() < FEWEST_CELLS
            ? 1
            : shrunk(Arrays.stream(ratios).sum() / cells.size(), Math.sqrt(2.0 / cells.size()));
    Calibration[] found = new Calibration[series];
    Arrays.setAll(
        found,
        m ->
            counts[m] == 0
                ? Calibration.NONE
                : new Calibration(
                    (ratios[m] + POOLING * pooled) / (counts[m] + POOLING),
                    totals[m] / counts[m],
                    states[m] / counts[m],
                    0,
                    variances[m]));
    return found;
  }

  /** Returns each outage's mean ratio of squared error to variance. */
  private static double[] ratios(List<List<Cell>> outages, Calibration[] base, double outage) {
    Calibration[] trial =
        Arrays.stream(base).map(c -> c.withOutage(outage)).toArray(Calibration[]::new);
    double[] ratios = new double[outages.size()];
    for (int i = 0; i < ratios.length; i++) {
      for (Cell cell : outages.get(i)) {
        ratios[i] += cell.square / trial[cell.series].variance(cell.states, cell.own);
      }
      ratios[i] /= outages.get(i).size();
    }
    return ratios;
  }

  /** Draws a ratio towards 1, the more the nearer it is in relative standard errors. */
  private static double shrunk(double ratio, double error) {
    double log = Math.log(Math.max(ratio, 1e-3));
    return Math.exp(log * Math.max(0, 1 - error * error / (log * log + 1e-12)));
  }
}
