package fastlssm.internal.hierarchy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The expected sufficient statistics that an E-step finds.
 *
 * @param levels the sums of each level, from the top down
 * @param squaredErrors Σ ⟨(y − θᵀx)²⟩ over the responses that are present
 * @param entropy that of the posterior, with all constants; Bethe's for the factorial method. Added
 *     to the expected log joint it gives the log-likelihood, the lower bound, or Bethe's estimate.
 * @param converged false if an iterative method ran out of sweeps
 */
public record TreeStatistics(
    List<Level> levels, double squaredErrors, double entropy, boolean converged) {
  /** Refuses statistics that have overflowed. */
  public TreeStatistics {
    if (!Double.isFinite(squaredErrors + entropy)
        || !levels.stream()
            .flatMap(s -> Stream.of(s.firstSecond, s.uu, s.uv, s.vv))
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isFinite)) {
      throw new ArithmeticException("the moments of the hierarchy are not finite");
    }
  }

  /**
   * Sums over a level's nodes, with u = θₜ − pₜ and v = θₜ₋₁ − pₜ for every step but the first.
   * Matrices are d × d.
   *
   * @param first Σ ⟨θ⟩ at the first step
   * @param firstSecond Σ ⟨θθᵀ⟩ at the first step
   * @param uu Σ ⟨uuᵀ⟩
   * @param uv Σ ⟨uvᵀ⟩
   * @param vv Σ ⟨vvᵀ⟩
   */
  public record Level(
      double[] first, double[] firstSecond, double[] uu, double[] uv, double[] vv) {}
}
