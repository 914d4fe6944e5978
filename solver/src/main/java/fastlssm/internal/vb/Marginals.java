package fastlssm.internal.vb;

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
}
