package fastlssm.internal.vb;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import java.util.Optional;

/**
 * Independent Gaussian rows with one covariance: all the rows of A, or one row of C.
 *
 * @param d the length of a row
 * @param mean the rows' means, one after another
 * @param covariance the covariance of each row
 * @param logDeterminant log det of the covariance
 */
public record GaussianRows(int d, double[] mean, double[] covariance, double logDeterminant) {
  /** Returns the rows with this precision and these precision-weighted means, if it is definite. */
  static Optional<GaussianRows> fromNatural(int d, double[] precision, double[] weighted) {
    return Cholesky.of(d, precision)
        .map(
            factor -> {
              double[] covariance = factor.inverse();
              double[] mean = new double[weighted.length];
              double[][] rows = Matrices.rows(d, weighted);
              for (int i = 0; i < rows.length; i++) {
                double[] row = factor.solve(rows[i]);
                for (int j = 0; j < d; j++) {
                  // A pruned dimension's means shrink for ever, and denormals are very slow.
                  boolean vanished = row[j] * row[j] < 1e-80 * covariance[j * d + j];
                  mean[i * d + j] = vanished ? 0 : row[j];
                }
              }
              return new GaussianRows(d, mean, covariance, -factor.logDeterminant());
            });
  }

  /** Returns the number of rows. */
  public int count() {
    return mean.length / d;
  }

  /** Returns the sum over the rows of ⟨rrᵀ⟩. */
  public double[] gram() {
    double[] gram = Matrices.scaled(count(), covariance);
    for (int row = 0; row < mean.length; row += d) {
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < d; j++) {
          gram[i * d + j] += mean[row + i] * mean[row + j];
        }
      }
    }
    return gram;
  }
}
