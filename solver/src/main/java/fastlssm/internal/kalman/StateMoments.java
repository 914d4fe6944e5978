package fastlssm.internal.kalman;

import org.jspecify.annotations.Nullable;

/**
 * The smoothed states, step after step in row-major arrays.
 *
 * @param means E x[n]
 * @param covariances cov(x[n])
 * @param crosses cov(x[n], x[n+1])
 * @param factors the LDLᵀ factors of cov(x[n]), with D on the diagonal; null if it was well
 *     conditioned
 * @param logLikelihood the log density of the readings
 * @param certainReadings for each series, how many readings the earlier ones fixed exactly
 */
public record StateMoments(
    double[] means,
    double[] covariances,
    double[] crosses,
    double @Nullable [] factors,
    double logLikelihood,
    long[] certainReadings) {
  /** Returns the variance of cᵀx[n]. The factors keep a small one beside a diffuse state. */
  double variance(int n, double[] c) {
    int d = c.length;
    double sum = 0;
    for (int j = 0; j < d; j++) {
      int diagonal = (n * d + j) * d + j;
      double[] matrix = factors == null ? covariances : factors;
      double below = 0;
      for (int i = j + 1; i < d; i++) {
        below += c[i] * matrix[diagonal + (i - j) * d];
      }
      sum +=
          factors == null
              ? c[j] * (c[j] * matrix[diagonal] + 2 * below)
              : matrix[diagonal] * (c[j] + below) * (c[j] + below);
    }
    return sum;
  }
}
