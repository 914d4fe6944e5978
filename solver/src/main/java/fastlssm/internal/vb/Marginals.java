package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/**
 * The posterior of each state.
 *
 * @param d the dimension
 * @param means d doubles for each state
 * @param covariances a packed matrix for each state
 */
public record Marginals(int d, double[] means, double[] covariances) {
  /** Returns a state's mean. */
  public double[] mean(int state) {
    return Arrays.copyOfRange(means, state * d, (state + 1) * d);
  }

  /** Returns a state's covariance, d × d. */
  public double[] covariance(int state) {
    double[] square = new double[d * d];
    Packed.unpack(d, covariances, state * Packed.size(d), square, 0);
    return square;
  }

  /** Returns the posterior of a single state, given its mean and its d × d covariance. */
  public static Marginals of(double[] mean, double[] covariance) {
    double[] packed = new double[Packed.size(mean.length)];
    Packed.pack(mean.length, covariance, 0, packed, 0);
    return new Marginals(mean.length, mean, packed);
  }

  /** Returns the posterior of one of the states. */
  public Marginals only(int state) {
    int size = Packed.size(d);
    return new Marginals(
        d, mean(state), Arrays.copyOfRange(covariances, state * size, (state + 1) * size));
  }

  /**
   * Predicts the states that follow the first one, by P ← ⟨A⟩P⟨A⟩ᵀ + (1 + tr(Σₐ⟨xxᵀ⟩)) I. The trace
   * is what the uncertainty in A adds.
   */
  public Marginals ahead(GaussianRows a, int steps) {
    Marginals states = new Marginals(d, new double[steps * d], new double[steps * Packed.size(d)]);
    double[] x = mean(0);
    double[] p = covariance(0);
    for (int n = 0; n < steps; n++) {
      double spread = Matrices.dot(a.covariance(), Matrices.plus(p, 1, Matrices.outer(x, x)));
      p = Matrices.plus(Matrices.congruence(d, a.mean(), p), 1, Matrices.identity(d, 1 + spread));
      x = Matrices.apply(a.mean(), x);
      if (!(Matrices.trace(d, p) < 1e200)) {
        throw new ArithmeticException(
            "the fitted dynamics grow without bound, and overflow "
                + (n + 1)
                + " steps ahead; forecast fewer steps");
      }
      System.arraycopy(x, 0, states.means(), n * d, d);
      Packed.pack(d, p, 0, states.covariances(), n * Packed.size(d));
    }
    return states;
  }
}
