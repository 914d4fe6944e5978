package fastlssm.internal.layers.inputs;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * A ridge regression, solved from its sums of products. A regressor that the ones before it explain
 * wholly is left out.
 */
final class Regression {
  /** A regressor with less than this share of its own is explained wholly. */
  private static final double OWN = 1e-9;

  private final int size;

  /** The rows of the Cholesky factor, with the response last. One that is left out is zero. */
  private final double[][] factor;

  private final double squares;
  private double complexity;

  /**
   * Factorises the equations.
   *
   * @param products the lower triangle of the sums of products, with the response last
   * @param ridges each coefficient's prior precision over the errors'; ∞ leaves it out
   */
  Regression(double[][] products, double[] ridges) {
    size = ridges.length;
    factor = new double[size + 1][];
    double left = 0;
    for (int i = 0; i <= size; i++) {
      double[] row = new double[i + 1];
      factor[i] = row;
      if (i < size && ridges[i] == Double.POSITIVE_INFINITY) {
        continue;
      }
      left = products[i][i];
      for (int j = 0; j < i; j++) {
        if (has(j)) {
          double sum = products[i][j];
          for (int k = 0; k < j; k++) {
            sum -= row[k] * factor[j][k];
          }
          row[j] = sum / factor[j][j];
          left -= row[j] * row[j];
        }
      }
      if (i < size && left > OWN * products[i][i]) {
        row[i] = Math.sqrt(left + ridges[i]);
        complexity += ridges[i] > 0 ? Math.log1p(left / ridges[i]) : 0;
      }
    }
    squares = Math.max(left, 1e-14 * products[size][size] + Double.MIN_NORMAL);
  }

  /** Returns the lower triangle of the sums of products of some columns. */
  static double[][] products(double[][] columns) {
    double[][] products = new double[columns.length][];
    for (int i = 0; i < columns.length; i++) {
      products[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        products[i][j] = Matrices.dot(columns[i], columns[j]);
      }
    }
    return products;
  }

  /** Returns whether a regressor takes part. */
  boolean has(int i) {
    return factor[i][i] > 0;
  }

  /** Returns the sum of the squared errors, with the penalty. */
  double squares() {
    return squares;
  }

  /** Returns −2 log evidence, up to a constant, for so many degrees of freedom. */
  double deviance(int freedom) {
    return freedom * Math.log(squares) + complexity;
  }

  double[] coefficients() {
    double[] b = Arrays.copyOf(factor[size], size);
    for (int i = size - 1; i >= 0; i--) {
      for (int k = i + 1; k < size; k++) {
        b[i] -= factor[k][i] * b[k];
      }
      b[i] = has(i) ? b[i] / factor[i][i] : 0;
    }
    return b;
  }

  /** Returns the variance of a weighted sum of the coefficients, over that of the errors. */
  double variance(double[] weights) {
    double[] w = weights.clone();
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < i; k++) {
        w[i] -= factor[i][k] * w[k];
      }
      w[i] = has(i) ? w[i] / factor[i][i] : 0;
    }
    return Matrices.dot(w, w);
  }
}
