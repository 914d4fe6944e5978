package fastlssm.internal.layers.calibration;

/**
 * The correction to one series' predictive variance, from errors on readings that were held out.
 *
 * @param factor the ratio of squared error to variance in scattered gaps
 * @param typical the mean variance there. Only so much of a variance is scaled by the factor.
 * @param settled the states' part of the variance, above which a cell counts as in an outage
 * @param outage how many times the excess over that is added again; above −1
 * @param ceiling the series' variance about its cycles, past which no outage is corrected
 */
public record Calibration(
    double factor, double typical, double settled, double outage, double ceiling) {
  /** No correction. */
  public static final Calibration NONE = new Calibration(1, 0, 0, 0, 0);

  /** Returns the corrected variance, given the part due to the states and the series' own part. */
  public double variance(double states, double own) {
    double total = states + own;
    double scaled = total + (factor - 1) * Math.min(total, typical);
    double excess = Math.max(0, Math.min(states - settled, scaled));
    return Math.min(scaled + outage * excess, Math.max(scaled, ceiling));
  }

  Calibration withOutage(double value) {
    return new Calibration(factor, typical, settled, value, ceiling);
  }
}
