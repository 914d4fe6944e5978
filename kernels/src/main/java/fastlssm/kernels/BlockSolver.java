package fastlssm.kernels;

import fastlssm.kernels.internal.chain.ArraySmoother;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.plan.Plan;
import org.jspecify.annotations.Nullable;

/**
 * Solves one long block-tridiagonal system by LDL factorisation, with a stretch of it in each SIMD
 * lane. A solver is a reusable workspace for one shape. It is not thread-safe; separate solvers are
 * independent. After an error it can be used again, but the results' contents are undefined.
 */
public final class BlockSolver {
  private final int d;
  private final int steps;
  private final Plan plan;
  private final ArraySmoother smoother;

  /**
   * Allocates the workspace.
   *
   * @param blockSize d, the number of rows and of columns in a block
   * @param steps N, the number of diagonal blocks
   * @param execution the back end and the most threads to run on
   * @throws JobTooLargeException if it cannot fit
   */
  public BlockSolver(int blockSize, int steps, Execution execution) {
    d = blockSize;
    this.steps = steps;
    plan = BlockSystem.plan(d, steps, 1, execution);
    smoother = new ArraySmoother(plan, d, steps);
  }

  /** Returns the back end that runs; never {@code AUTO}. */
  public Backend backend() {
    return plan.arithmetic().backend();
  }

  /** Returns the number of threads that run. */
  public int threads() {
    return plan.threads();
  }

  /**
   * Solves, and returns log det Ψ.
   *
   * @param system Ψ and v, of this solver's d and N
   * @param solution takes μ = Ψ⁻¹v: N·d doubles
   * @param inverseDiagonal takes the blocks [n,n] of Ψ⁻¹, row-major: N·d·d doubles; or null to skip
   *     them
   * @param inverseUpper takes the blocks [n,n+1] of Ψ⁻¹, row-major: (N − 1)·d·d doubles; or null to
   *     skip them
   * @throws IllegalArgumentException if an array has the wrong length, a result shares an array, or
   *     v is not finite
   * @throws NotPositiveDefiniteException with the step, if Ψ is not positive definite or not finite
   */
  @SuppressWarnings("exports") // Callers do not need JSpecify.
  public double solve(
      BlockSystem system,
      double[] solution,
      double @Nullable [] inverseDiagonal,
      double @Nullable [] inverseUpper) {
    ChainResult result = new ChainResult(solution, inverseDiagonal, false, inverseUpper);
    system.check(d, steps, 1, result);
    return smoother.solve(system.arrays, result);
  }
}
