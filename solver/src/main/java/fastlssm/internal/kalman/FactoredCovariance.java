package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;

/**
 * A positive semi-definite matrix with a factorisation W diag(weights) Wᵀ.
 *
 * @param matrix the matrix, exactly symmetric
 * @param root W, a unit triangle with its rows and columns permuted
 * @param weights the pivots; 0 beyond the rank
 * @param diagonal whether the matrix is diagonal
 * @param leastPivot the least pivot of the correlation matrix; 0 if it is singular
 */
public record FactoredCovariance(
    double[][] matrix, double[][] root, double[] weights, boolean diagonal, double leastPivot) {
  private static final double EPSILON = Math.ulp(1.0);

  /** Checks and factorises a caller's matrix. */
  static FactoredCovariance of(String name, double[][] given, int d) {
    double[] flat = Matrices.flat(name, given, d, d);
    double[] scale = new double[d];
    for (int i = 0; i < d; i++) {
      scale[i] = given[i][i];
      if (scale[i] < 0) {
        throw new IllegalArgumentException(
            name + " is not positive semi-definite: its variance in row " + i + " is negative");
      }
    }
    Matrices.requireSymmetric(name, d, flat);
    FactoredCovariance result = factorise(Matrices.rows(d, Matrices.symmetrised(d, flat)), scale);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        double error =
            RowMatrices.inner(result.root[i], result.weights, result.root[j]) - given[i][j];
        if (!(Math.abs(error) <= 1e-9 * Math.sqrt(scale[i]) * Math.sqrt(scale[j]))) {
          throw new IllegalArgumentException(
              name + " is not positive semi-definite: see row " + i + ", column " + j);
        }
      }
    }
    return result;
  }

  /**
   * Takes a computed sum that is semi-definite but for rounding.
   *
   * @param scale the size of the terms that made each variance
   */
  static FactoredCovariance ofSum(String name, double[][] sum, double[] scale) {
    int d = sum.length;
    double[] flat = Matrices.symmetrised(d, Matrices.flat(name, sum, d, d));
    FactoredCovariance factors = factorise(Matrices.rows(d, flat), scale);
    double[][] matrix = new double[d][d];
    RowMatrices.square(factors.root, factors.weights, matrix);
    return of(name, matrix, d);
  }

  /** LDLᵀ that pivots on the largest share of a variance left, so that units do not matter. */
  private static FactoredCovariance factorise(double[][] matrix, double[] scale) {
    int d = matrix.length;
    double[][] rest = RowMatrices.copy(matrix);
    double[][] root = new double[d][d];
    double[] weights = new double[d];
    boolean[] done = new boolean[d];
    double least = 1;
    for (int k = 0; k < d; k++) {
      int p = -1;
      double share = 2 * d * EPSILON;
      for (int i = 0; i < d; i++) {
        if (!done[i] && rest[i][i] > share * scale[i]) {
          p = i;
          share = rest[i][i] / scale[i];
        }
      }
      if (p < 0) {
        least = 0;
        break;
      }
      least = Math.min(least, share);
      done[p] = true;
      weights[p] = rest[p][p];
      root[p][p] = 1;
      for (int i = 0; i < d; i++) {
        if (!done[i] && rest[i][p] != 0) {
          root[i][p] = rest[i][p] / weights[p];
          Matrices.add(-root[i][p], rest[p], rest[i]);
        }
      }
    }
    boolean diagonal = true;
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        diagonal &= matrix[i][j] == 0;
      }
    }
    return new FactoredCovariance(matrix, root, weights, diagonal, least);
  }
}
