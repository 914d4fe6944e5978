package fastlssm.kernels;

import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.ChainSystem;
import fastlssm.kernels.internal.memory.Arguments;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A symmetric positive definite block-tridiagonal system Ψμ = v, as a view of the caller's arrays,
 * which are read at each solve and never changed. A chain has N steps. Blocks are d × d and
 * row-major, one after another. In a batch, each array holds the chains one after another.
 */
public final class BlockSystem {
  final ChainSystem arrays;

  private BlockSystem(ChainSystem arrays) {
    this.arrays = arrays;
  }

  /**
   * Returns a system with a block above the diagonal for each step but the last.
   *
   * @param diagonal Ψ[n,n]: N·d·d doubles for each chain, of which only the lower triangles are
   *     read
   * @param upper Ψ[n,n+1]: (N − 1)·d·d doubles for each chain
   * @param right v[n]: N·d doubles for each chain
   */
  public static BlockSystem of(double[] diagonal, double[] upper, double[] right) {
    return new BlockSystem(new ChainSystem(diagonal, upper, false, right));
  }

  /**
   * Returns a system in which one block Ψ[n,n+1] holds for every step of every chain.
   *
   * @param diagonal Ψ[n,n]: N·d·d doubles for each chain, of which only the lower triangles are
   *     read
   * @param upper Ψ[n,n+1]: d·d doubles in all
   * @param right v[n]: N·d doubles for each chain
   */
  public static BlockSystem withConstantUpper(double[] diagonal, double[] upper, double[] right) {
    return new BlockSystem(new ChainSystem(diagonal, upper, true, right));
  }

  /** Checks this system and a result against a solver's shape. */
  void check(int d, int steps, int chains, ChainResult result) {
    long states = (long) steps * chains;
    long links = (states - chains) * d * d;
    Arguments.length("diagonal", arrays.diagonal(), states * d * d);
    Arguments.length("upper", arrays.upper(), arrays.shared() ? (long) d * d : links);
    Arguments.length("right", arrays.right(), states * d);
    Arguments.length("solution", result.means(), states * d);
    Arguments.length("inverseDiagonal", result.covariances(), states * d * d);
    Arguments.length("inverseUpper", result.crosses(), links);
    List<double[]> seen =
        new ArrayList<>(List.of(arrays.diagonal(), arrays.upper(), arrays.right()));
    for (double[] output : Arrays.asList(result.means(), result.covariances(), result.crosses())) {
      if (output != null && output.length > 0) {
        if (seen.contains(output)) {
          throw new IllegalArgumentException("each result needs an array of its own");
        }
        seen.add(output);
      }
    }
    // A block that is not finite shows as a bad pivot, but the right side would pass unseen.
    double[] right = arrays.right();
    for (int i = 0; i < right.length; i++) {
      if (!Double.isFinite(right[i])) {
        String chain = chains > 1 ? " of chain " + i / d / steps : "";
        throw new IllegalArgumentException(
            "right is " + right[i] + " at step " + i / d % steps + chain);
      }
    }
  }

  /** Plans a workspace that is reused, so that warm-up does not count. */
  static Plan plan(int d, int steps, int chains, Execution execution) {
    if (d < 1 || steps < 1 || chains < 1) {
      throw new IllegalArgumentException(
          "the block size, steps and chains must be at least 1, not %s, %s and %s"
              .formatted(d, steps, chains));
    }
    return Planner.plan(execution, new Planner.Job((long) steps * chains, d, 0, Planner.UNBOUNDED));
  }
}
