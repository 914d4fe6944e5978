package fastlssm.internal.vb;

import fastlssm.kernels.internal.memory.Packed;

/** The posterior mean and variance of one series' signal cᵀx, at any state. */
public final class Projection {
  private final int d;
  private final double[] mean;

  // Packed, with the entries off the diagonal doubled, so that a trace is one dot product.
  private final double[] gram;
  private final double[] covariance;

  /** Prepares one row of C. */
  public Projection(GaussianRows loading) {
    d = loading.d();
    mean = loading.mean();
    gram = folded(loading.gram());
    covariance = folded(loading.covariance());
  }

  private double[] folded(double[] square) {
    double[] packed = new double[Packed.size(d)];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        packed[Packed.index(i, j)] += square[i * d + j];
      }
    }
    return packed;
  }

  /** Returns ⟨c⟩ᵀμ. */
  public double mean(Marginals states, int state) {
    double[] mu = states.means();
    double sum = 0;
    for (int i = 0; i < d; i++) {
      sum += mean[i] * mu[state * d + i];
    }
    return sum;
  }

  /** Returns tr(⟨ccᵀ⟩Σ) + μᵀΣ_c μ. */
  public double variance(Marginals states, int state) {
    double[] mu = states.means();
    double[] sigma = states.covariances();
    int block = state * gram.length;
    int at = state * d;
    // Two sums side by side in each loop: one alone waits on the latency of its additions.
    double even = 0;
    double odd = 0;
    int last = gram.length - 1;
    for (int p = 0; p < last; p += 2) {
      even += gram[p] * sigma[block + p];
      odd += gram[p + 1] * sigma[block + p + 1];
    }
    even += last % 2 == 0 ? gram[last] * sigma[block + last] : 0;
    for (int i = 0, p = 0; i < d; i++) {
      double row = 0;
      for (int j = at; j != at + i + 1; j++, p++) {
        row += covariance[p] * mu[j];
      }
      odd += row * mu[at + i];
    }
    return even + odd;
  }
}
