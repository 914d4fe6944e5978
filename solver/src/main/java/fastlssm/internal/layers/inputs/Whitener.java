package fastlssm.internal.layers.inputs;

import fastlssm.internal.Matrices;

/**
 * The Kalman filter of an AR(1) process plus noise, which turns such errors into independent ones.
 * Least squares on what it returns is generalised least squares.
 */
final class Whitener {
  /** The values of φ that are tried. The last is a random walk, for any practical length. */
  private static final double[] PERSISTENCES = {0, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 0.999_999};

  /** The variances of the noise that are tried, as multiples of that of the process' shocks. */
  private static final double[] NOISES = {0, 0.3, 1, 3, 10, 50, 300, 3000};

  private final double[] decays;
  private final double[] gains;
  private final double[] weights;
  private final double logDeterminant;

  /**
   * Runs the filter's variances.
   *
   * @param lags the steps from the reading before to each reading; 0 where a sequence starts
   */
  Whitener(int[] lags, double persistence, double noise) {
    decays = new double[lags.length];
    gains = new double[lags.length];
    weights = new double[lags.length];
    double stationary = 1 / (1 - persistence * persistence);
    double variance = 0;
    double logs = 0;
    double product = 1;
    for (int i = 0; i < lags.length; i++) {
      decays[i] = lags[i] == 0 ? 0 : lags[i] == 1 ? persistence : Math.pow(persistence, lags[i]);
      variance = stationary + decays[i] * decays[i] * (variance - stationary);
      gains[i] = variance / (variance + noise);
      weights[i] = 1 / Math.sqrt(variance + noise);
      product *= variance + noise;
      if (product > 1e200) {
        logs += Math.log(product);
        product = 1;
      }
      variance *= 1 - gains[i];
    }
    logDeterminant = logs + Math.log(product);
  }

  /** Returns the filter under which some errors are the most likely. */
  static Whitener likeliest(int[] lags, double[] errors) {
    Whitener best = new Whitener(lags, 0, 0);
    double least = best.deviance(errors);
    for (int p = 1; p < PERSISTENCES.length; p++) {
      for (double noise : NOISES) {
        Whitener other = new Whitener(lags, PERSISTENCES[p], noise);
        double deviance = other.deviance(errors);
        if (deviance < least) {
          best = other;
          least = deviance;
        }
      }
    }
    return best;
  }

  private double deviance(double[] errors) {
    double[] white = apply(errors);
    return white.length * Math.log(Matrices.dot(white, white)) + logDeterminant;
  }

  /** Returns the errors of the one-step predictions of a column, each scaled to one variance. */
  double[] apply(double[] column) {
    double[] white = new double[column.length];
    double state = 0;
    for (int i = 0; i < white.length; i++) {
      state *= decays[i];
      double surprise = column[i] - state;
      white[i] = surprise * weights[i];
      state += gains[i] * surprise;
    }
    return white;
  }
}
