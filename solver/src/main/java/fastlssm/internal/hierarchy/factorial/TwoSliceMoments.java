package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BlockAlgebra;

/**
 * Sums a group's two-slice covariances over the steps. With {@link PrecisionSmoother}'s matrices, Y
 * = XAVₜ₋₁ and Z = WBC: Cov p = C − (BC)ᵀZ, Cov(p, θₜ₋₁) = −(BC)ᵀY, and Cov(ξ, v) = Σ(Z − Y).
 */
final class TwoSliceMoments {
  private final Arena arena;
  private final BlockAlgebra algebra;
  private final int d;
  private final int lanes;
  private final int scratch;

  // Sums of Vₜ₋₁ + C − (BC)ᵀZ, −(BC)ᵀY, −Y, −Z, −W and KC.
  private final int marginals;
  private final int coupling;
  private final int minusY;
  private final int minusZ;
  private final int minusW;
  private final int sent;

  TwoSliceMoments(Arena arena, BlockAlgebra algebra, LaneLayout layout) {
    this.arena = arena;
    this.algebra = algebra;
    d = layout.d;
    lanes = layout.lanes;
    scratch = algebra.block();
    marginals = algebra.block();
    coupling = algebra.block();
    minusY = algebra.block();
    minusZ = algebra.block();
    minusW = algebra.block();
    sent = algebra.block();
  }

  void clear() {
    arena.clear(marginals, d * d);
    arena.clear(coupling, d * d);
    arena.clear(minusY, d * d);
    arena.clear(minusZ, d * d);
    arena.clear(minusW, d * d);
    arena.clear(sent, d * d);
  }

  /** Adds the terms of a step that remain when the parent is known. */
  void addNode(int previous, int stepMinusY, int stepMinusW) {
    algebra.add(previous, marginals);
    algebra.add(stepMinusY, minusY);
    algebra.add(stepMinusW, minusW);
  }

  /** Adds the rest. */
  void addParent(int c, int bc, int stepMinusY, int stepMinusW) {
    algebra.product(stepMinusW, bc, scratch);
    algebra.add(scratch, minusZ);
    algebra.add(c, marginals);
    algebra.addProduct(bc, scratch, marginals);
    algebra.addProduct(bc, stepMinusY, coupling);
  }

  /** Adds tr(KC), which is the trace of the message times Cov p. */
  void addMessage(int k, int c) {
    algebra.lower(k, c, sent, true);
  }

  /** Adds the sums of the lanes in use, and their covariances at the first step. */
  void addTo(CovarianceStatistics spread, int first, int count) {
    double[] w = arena.memory();
    spread.disagreement += algebra.trace(sent, count);
    for (int lane = 0; lane < count; lane++) {
      for (int k = 0, p = lane; k < d * d; k++, p += lanes) {
        spread.first[k] += w[first + p];
        spread.vv[k] += w[marginals + p] - 2 * w[coupling + p];
        spread.cross[k] += w[minusY + p] - w[minusZ + p];
        spread.shrinkage[k] += w[minusW + p];
      }
    }
  }
}
