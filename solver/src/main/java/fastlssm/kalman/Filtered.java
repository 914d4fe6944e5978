package fastlssm.kalman;

import fastlssm.internal.kalman.FilterHistory;

/** The filter's results at every step, from 0. Immutable: each array returned is a new one. */
public final class Filtered {
  private final FilterHistory history;

  Filtered(FilterHistory history) {
    this.history = history;
  }

  /** Returns the log density of all the readings. */
  public double logLikelihood() {
    return history.logLikelihood;
  }

  /**
   * Returns the state's D means, given the rows up to and including this one.
   *
   * @param step n, the row, from 0
   */
  public double[] mean(int step) {
    return history.filtered.mean(step);
  }

  /**
   * Returns the state's D × D covariance, given the rows up to and including this one.
   *
   * @param step n, the row, from 0
   */
  public double[][] covariance(int step) {
    return history.filtered.covariance(step);
  }

  /**
   * Returns the state's D means, given the earlier rows. At step 0 it is m0.
   *
   * @param step n, the row, from 0
   */
  public double[] predictedMean(int step) {
    return history.predicted.mean(step);
  }

  /**
   * Returns the state's D × D covariance, given the earlier rows. At step 0 it is P0.
   *
   * @param step n, the row, from 0
   */
  public double[][] predictedCovariance(int step) {
    return history.predicted.covariance(step);
  }

  /**
   * Returns the M readings less their prediction from the earlier rows, with NaN for a gap.
   *
   * @param step n, the row, from 0
   */
  public double[] innovation(int step) {
    return history.innovation(step);
  }

  /**
   * Returns C P Cᵀ + R, the M × M covariance of the whole row, given the earlier rows.
   *
   * @param step n, the row, from 0
   */
  public double[][] innovationCovariance(int step) {
    return history.innovationCovariance(step);
  }
}
