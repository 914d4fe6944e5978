package fastlssm.online;

import fastlssm.internal.online.PredictiveMoments;

/**
 * The mean and covariance of the next row. They allow for the uncertainty of the state, of the
 * parameters and of the noise. Immutable, and safe to share between threads.
 */
public final class Prediction {
  private final PredictiveMoments moments;

  Prediction(PredictiveMoments moments) {
    this.moments = moments;
  }

  /** Returns the mean of each series' next reading: M numbers, in its units. */
  public double[] mean() {
    return moments.mean().clone();
  }

  /** Returns the standard deviation of each series' next reading: M numbers, in its units. */
  public double[] standardDeviation() {
    return moments.standardDeviation();
  }

  /** Returns the covariance of the readings, M rows of M. */
  public double[][] covariance() {
    return moments.covariance();
  }
}
