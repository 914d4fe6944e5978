package fastlssm.kernels;

import fastlssm.kernels.internal.chain.BatchSmoother;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Solves many block-tridiagonal systems of one shape, with a chain in each SIMD lane. Arrays hold
 * the chains one after another, each as for a {@link BlockSolver}, whose rules on threads also
 * apply.
 */
public final class BatchSolver {
  private final int d;
  private final int steps;
  private final int chains;
  private final Plan plan;
  private final BatchSmoother smoother;

  /**
   * Allocates the workspace, which does not grow with the number of chains.
   *
   * @param blockSize d, the number of rows and of columns in a block
   * @param steps N, the number of diagonal blocks in each chain
   * @param chains the number of chains
   * @param execution the back end and the most threads to run on
   * @throws JobTooLargeException if it cannot fit
   */
  public BatchSolver(int blockSize, int steps, int chains, Execution execution) {
    d = blockSize;
    this.steps = steps;
    this.chains = chains;
    plan = BlockSystem.plan(d, steps, chains, execution);
    smoother = new BatchSmoother(plan, d, steps, chains);
  }

  /** Returns the back end that runs; never {@code AUTO}. */
  public Backend backend() {
    return plan.arithmetic().backend();
  }

  /**
   * Solves, and returns each chain's log det Ψ.
   *
   * @param system Ψ and v of every chain, of this solver's d and N
   * @param solution takes μ = Ψ⁻¹v: N·d doubles for each chain
   * @param inverseDiagonal takes the blocks [n,n] of Ψ⁻¹, row-major: N·d·d doubles for each chain;
   *     or null to skip them
   * @param inverseUpper takes the blocks [n,n+1] of Ψ⁻¹, row-major: (N − 1)·d·d doubles for each
   *     chain; or null to skip them
   * @throws IllegalArgumentException as for {@link BlockSolver#solve}
   * @throws NotPositiveDefiniteException with the chain and the step
   */
  @SuppressWarnings("exports") // Callers do not need JSpecify.
  public double[] solve(
      BlockSystem system,
      double[] solution,
      double @Nullable [] inverseDiagonal,
      double @Nullable [] inverseUpper) {
    ChainResult result = new ChainResult(solution, inverseDiagonal, false, inverseUpper);
    system.check(d, steps, chains, result);
    return smoother.solve(system.arrays, result);
  }
}
