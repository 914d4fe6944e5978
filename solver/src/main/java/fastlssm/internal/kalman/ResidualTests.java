package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import fastlssm.kalman.Diagnostic;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Tests of whether one series' standardised residuals are Gaussian white noise. */
public final class ResidualTests {
  private ResidualTests() {}

  /** Returns n(n + 2) Σ ρₖ² / (n − k), over the lags k from 1. */
  public static Diagnostic ljungBox(double[] residuals, int lags) {
    double[] e = centred(residuals);
    int n = e.length;
    if (lags < 1 || lags >= n) {
      throw new IllegalArgumentException(
          "the lags must be from 1 to "
              + (n - 1)
              + ", as there are "
              + n
              + " residuals, not "
              + lags);
    }
    double squares = Matrices.dot(e, e);
    double sum = 0;
    for (int k = 1; k <= lags; k++) {
      double products = 0;
      for (int t = k; t < n; t++) {
        products += e[t] * e[t - k];
      }
      sum += Math.pow(products / squares, 2) / (n - k);
    }
    return chiSquared(n * (n + 2.0) * sum, lags);
  }

  /** Returns n (skewness² + excess kurtosis² / 4) / 6. */
  public static Diagnostic jarqueBera(double[] residuals) {
    double[] e = centred(residuals);
    double variance = moment(e, 2);
    double excess = moment(e, 4) / (variance * variance) - 3;
    return chiSquared(
        e.length * (Math.pow(moment(e, 3), 2) / Math.pow(variance, 3) + excess * excess / 4) / 6,
        2);
  }

  private static double[] centred(double[] residuals) {
    if (Arrays.stream(residuals).distinct().limit(2).count() < 2) {
      throw new IllegalArgumentException(
          "a test needs residuals that vary, and the series has "
              + residuals.length
              + " that do not");
    }
    double mean = moment(residuals, 1);
    return Arrays.stream(residuals).map(e -> e - mean).toArray();
  }

  private static double moment(double[] e, int power) {
    return Arrays.stream(e).map(x -> Math.pow(x, power)).sum() / e.length;
  }

  private static Diagnostic chiSquared(double statistic, int freedom) {
    return new Diagnostic(
        statistic, freedom, RegularizedGamma.Q.value(freedom / 2.0, statistic / 2));
  }
}
