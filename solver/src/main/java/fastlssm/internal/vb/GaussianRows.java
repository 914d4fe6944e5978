package fastlssm.internal.vb;

import java.util.List;

/**
 * Independent Gaussian rows with one covariance: all the rows of A, or one row of C.
 *
 * @param d the length of a row
 * @param mean the rows' means, one after another
 * @param covariance the covariance of each row
 * @param logDeterminant log det of the covariance
 */
public record GaussianRows(int d, double[] mean, double[] covariance, double logDeterminant) {
  /** Returns the number of rows. */
  public int count() {
    return mean.length / d;
  }

  /** Returns the sum over the rows of ⟨rrᵀ⟩. */
  public double[] gram() {
    double[] gram = new double[d * d];
    addGram(1, gram);
    return gram;
  }

  /** Adds a multiple of the sum over the rows of ⟨rrᵀ⟩ to a d × d matrix. */
  void addGram(double factor, double[] sum) {
    for (int row = 0; row < mean.length; row += d) {
      for (int i = 0, p = 0; i < d; i++) {
        double x = mean[row + i];
        for (int j = row; j != row + d; j++, p++) {
          sum[p] += factor * (covariance[p] + x * mean[j]);
        }
      }
    }
  }

  /** Returns the sum over all the rows of ⟨rⱼ²⟩, for each of d dimensions. */
  static double[] squares(int d, List<GaussianRows> blocks) {
    double[] sum = new double[d];
    for (GaussianRows block : blocks) {
      for (int row = 0; row < block.mean.length; row += d) {
        for (int j = 0; j != d; j++) {
          sum[j] += block.covariance[j * d + j] + block.mean[row + j] * block.mean[row + j];
        }
      }
    }
    return sum;
  }
}
