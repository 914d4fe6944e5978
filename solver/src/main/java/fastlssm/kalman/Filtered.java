package fastlssm.kalman;

import fastlssm.internal.kalman.FilterHistory;
import fastlssm.internal.kalman.ResidualTests;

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
    return history.covariance(history.filtered, step);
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
    return history.covariance(history.predicted, step);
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

  /**
   * Returns the number of steps before which part of the state was still diffuse. Its covariances
   * are infinite there.
   */
  public int diffuseSteps() {
    return history.diffuseSteps;
  }

  /**
   * Returns each of the M innovations over its standard deviation, given the earlier rows and the
   * series to its left. It is NaN for a gap, and for a reading whose variance is zero or infinite.
   *
   * @param step n, the row, from 0
   */
  public double[] standardisedResiduals(int step) {
    return history.standardised(step);
  }

  /**
   * Tests a series' standardised residuals for autocorrelation. Gaps and the diffuse steps are
   * dropped first.
   *
   * @param series m, the column, from 0
   * @param lags how many autocorrelations are pooled; at least 1, and fewer than the residuals
   */
  public Diagnostic ljungBox(int series, int lags) {
    return ResidualTests.ljungBox(history.residuals(series), lags);
  }

  /**
   * Tests a series' standardised residuals for normality, by their skewness and kurtosis. Gaps and
   * the diffuse steps are dropped first.
   *
   * @param series m, the column, from 0
   */
  public Diagnostic jarqueBera(int series) {
    return ResidualTests.jarqueBera(history.residuals(series));
  }
}
