package fastlssm;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Marginals;
import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * The joint posterior of a panel's states, which is a Markov chain backwards in time: xₙ given xₙ₊₁
 * is N(μₙ + Gₙ(xₙ₊₁ − μₙ₊₁), LₙLₙᵀ). Immutable and thread-safe.
 */
public final class JointStates {
  private final int d;
  private final int steps;
  private final Marginals states;

  // By state, where state 0 comes before the first row.
  private final double[] gains;
  private final double[] roots;

  /** Takes the marginals and each Σ[n,n+1], which it turns into the gains. */
  JointStates(Marginals states, double[] crosses) {
    this.states = states;
    d = states.d();
    steps = states.means().length / d - 1;
    gains = crosses;
    roots = new double[states.covariances().length];
    for (int n = 1; n <= steps; n++) {
      double[] conditional = states.covariance(n);
      if (n < steps) {
        double[] cross = Arrays.copyOfRange(crosses, n * d * d, (n + 1) * d * d);
        double[] gain = Matrices.multiply(d, cross, factor(states.covariance(n + 1), n).inverse());
        conditional =
            Matrices.plus(
                conditional, -1, Matrices.multiply(d, gain, Matrices.transpose(d, cross)));
        System.arraycopy(gain, 0, gains, n * d * d, d * d);
      }
      Packed.pack(d, factor(conditional, n - 1).lower(), 0, roots, n * Packed.size(d));
    }
  }

  private Cholesky factor(double[] covariance, int step) {
    return Cholesky.of(d, covariance).orElseThrow(() -> new NotPositiveDefiniteException(step));
  }

  /**
   * Returns one draw of all the states, as {@code [step][dimension]}.
   *
   * @param random the source of N × D standard normal numbers
   */
  public double[][] draw(RandomGenerator random) {
    double[][] draw = new double[steps][];
    double[] later = new double[d];
    double[] normal = new double[d];
    for (int n = steps; n >= 1; n--) {
      double[] deviation = new double[d];
      for (int i = 0, p = n * Packed.size(d); i < d; i++) {
        normal[i] = random.nextGaussian();
        for (int j = 0; j <= i; j++) {
          deviation[i] += roots[p++] * normal[j];
        }
        for (int j = 0; j < d && n < steps; j++) {
          deviation[i] += gains[(n * d + i) * d + j] * later[j];
        }
      }
      draw[n - 1] = Matrices.plus(states.mean(n), 1, deviation);
      later = deviation;
    }
    return draw;
  }

  /**
   * Returns cov(xₙ, xₙ₊₁), D × D.
   *
   * @param step n, from 0 to N − 2
   */
  public double[][] lagOneCovariance(int step) {
    int n = Objects.checkIndex(step, steps - 1) + 1;
    return Matrices.rows(
        d,
        Matrices.multiply(
            d, Arrays.copyOfRange(gains, n * d * d, (n + 1) * d * d), states.covariance(n + 1)));
  }
}
