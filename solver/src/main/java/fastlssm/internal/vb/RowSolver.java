package fastlssm.internal.vb;

import org.jspecify.annotations.Nullable;

/**
 * Turns the natural parameters of Gaussian rows into their moments, by Cholesky's method. It is
 * used for one series after another, so it allocates only its results. Not thread-safe.
 */
final class RowSolver {
  /** A running product of pivots, and each pivot in it, stays between this and its reciprocal. */
  private static final double TINY = 1e-150;

  private final int d;
  private final double[] ridge;

  /** The factor L, with the reciprocals of its diagonal, and L⁻ᵀ. */
  private final double[] lower;

  private final double[] upper;

  /** Prepares for rows whose prior precision has this diagonal. */
  RowSolver(double[] ridge) {
    this.ridge = ridge;
    d = ridge.length;
    lower = new double[d * d];
    upper = new double[d * d];
  }

  /**
   * Returns the rows with the precision τ·second + diag(ridge) and the precision-weighted means
   * τ·weighted, or null if that precision is not positive definite.
   */
  @Nullable GaussianRows solve(double tau, double[] second, double[] weighted) {
    double logDeterminant = factorise(tau, second);
    if (Double.isNaN(logDeterminant)) {
      return null;
    }
    invertFactor();
    double[] covariance = covariance();
    double[] mean = new double[weighted.length];
    for (int row = 0; row < mean.length; row += d) {
      substitute(tau, weighted, mean, row);
      for (int j = 0; j < d; j++) {
        // A pruned dimension's means shrink for ever, and denormals are very slow.
        if (mean[row + j] * mean[row + j] < 1e-80 * covariance[j * d + j]) {
          mean[row + j] = 0;
        }
      }
    }
    return new GaussianRows(d, mean, covariance, -logDeterminant);
  }

  /** Returns the precision's log-determinant, or NaN if it is not positive definite. */
  private double factorise(double tau, double[] second) {
    double logarithm = 0;
    double product = 1;
    for (int j = 0, top = 0; j < d; j++, top += d) {
      double pivot = tau * second[top + j] + ridge[j] - dot(lower, top, top, j);
      if (!(pivot > 0 && pivot <= Double.MAX_VALUE)) {
        return Double.NaN;
      }
      if (pivot > TINY && pivot < 1 / TINY && product > TINY && product < 1 / TINY) {
        product *= pivot;
      } else {
        logarithm += Math.log(pivot);
      }
      double reciprocal = 1 / Math.sqrt(pivot);
      lower[top + j] = reciprocal;
      for (int row = top + d; row != d * d; row += d) {
        lower[row + j] = (tau * second[row + j] - dot(lower, row, top, j)) * reciprocal;
      }
    }
    return logarithm + Math.log(product);
  }

  private void invertFactor() {
    for (int i = 0, row = 0; i < d; i++, row += d) {
      double reciprocal = lower[row + i];
      for (int j = 0, column = 0; j != i; j++, column += d) {
        double sum = 0;
        for (int k = j; k != i; k++) {
          sum -= lower[row + k] * upper[column + k];
        }
        upper[column + i] = sum * reciprocal;
      }
      upper[row + i] = reciprocal;
    }
  }

  private double[] covariance() {
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j != i + 1; j++) {
        double sum = dot(upper, i * d + i, j * d + i, d - i);
        out[i * d + j] = sum;
        out[j * d + i] = sum;
      }
    }
    return out;
  }

  /** Solves for one row's mean. A product with the covariance would lose more to rounding. */
  private void substitute(double tau, double[] weighted, double[] mean, int row) {
    for (int i = 0; i < d; i++) {
      double sum = tau * weighted[row + i];
      for (int k = 0; k != i; k++) {
        sum -= lower[i * d + k] * mean[row + k];
      }
      mean[row + i] = sum * lower[i * d + i];
    }
    for (int i = d - 1; i >= 0; i--) {
      double sum = mean[row + i];
      for (int k = d - 1; k != i; k--) {
        sum -= lower[k * d + i] * mean[row + k];
      }
      mean[row + i] = sum * lower[i * d + i];
    }
  }

  private static double dot(double[] w, int a, int b, int count) {
    double sum = 0;
    for (int k = 0; k != count; k++) {
      sum += w[a + k] * w[b + k];
    }
    return sum;
  }
}
