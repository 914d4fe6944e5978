package fastlssm.internal.kalman;

/**
 * The exact diffuse start, as the limit of a variance κ that grows without bound. The factored
 * filter never subtracts variances, so κ can be so large that every term in 1/κ vanishes in
 * rounding. What remains is to decide the rank: the rounding error of a diffuse direction that has
 * cancelled must be set to exactly zero.
 */
final class Diffuse {
  /** κ. A power of two, so that it scales without rounding. */
  static final double VARIANCE = 0x1p500;

  /** A variance above this is a multiple of κ. */
  private static final double LEAST = 0x1p300;

  /** A diffuse variance below this share of the terms that made it has cancelled. */
  private static final double CANCELLED = 1e-20;

  private Diffuse() {}

  static boolean is(double variance) {
    return Math.abs(variance) > LEAST;
  }

  static boolean any(double[] variances) {
    for (double variance : variances) {
      if (is(variance)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the diffuse part of Σ wₖ rowₖ². */
  static double part(double[] row, double[] weights) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += is(weights[k]) ? weights[k] * row[k] * row[k] : 0;
    }
    return sum;
  }

  /** Returns whether a diffuse variance is only the rounding of terms of some size. */
  static boolean hasCancelled(double variance, double size) {
    return variance <= CANCELLED * size;
  }

  /** Zeroes a row's diffuse entries, if they are what rounding left of a variance of some size. */
  static void flush(double[] row, double[] weights, double size) {
    if (hasCancelled(part(row, weights), Math.max(VARIANCE, size))) {
      for (int k = 0; k < weights.length; k++) {
        row[k] = is(weights[k]) ? 0 : row[k];
      }
    }
  }

  /** Replaces each diffuse entry of a covariance with an infinity, and returns it. */
  static double[][] shown(double[][] covariance) {
    for (double[] row : covariance) {
      for (int j = 0; j < row.length; j++) {
        row[j] = is(row[j]) ? Math.copySign(Double.POSITIVE_INFINITY, row[j]) : row[j];
      }
    }
    return covariance;
  }
}
