package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.chain.BlockAlgebra;
import fastlssm.kernels.internal.chain.RunningLogDeterminant;
import fastlssm.kernels.internal.memory.Packed;

/**
 * One thread's workspace for passing precisions along the chain of one node in each lane.
 *
 * <p>A node sees its parent at each step through the <i>cavity</i> γ = C⁻¹, the parent's precision
 * less the node's own message to it. With the parent integrated out, the step's noise is N = Σ +
 * BCBᵀ. The backward pass finds β, the precision that this step and the later ones give θₜ; H =
 * (N⁻¹ + β)⁻¹, the covariance of θₜ given θₜ₋₁; T = HN⁻¹; and X = βT, which is (N + β⁻¹)⁻¹ but
 * needs no inverse of β. The forward pass finds Vₜ = H + TAVₜ₋₁AᵀTᵀ and the message.
 */
final class PrecisionSmoother {
  /** Input: minus the precision of each lane's parent, packed, for each step. */
  final int minusParents;

  /** Output: V, square, for each step. */
  final int covariances;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final BlockAlgebra algebra;
  private final TwoSliceMoments moments;
  private final int d;
  private final int steps;
  private final int square;
  private final int triangle;
  private final boolean top;

  // The determinants that Bethe's entropy subtracts and adds.
  private final RunningLogDeterminant numerator;
  private final RunningLogDeterminant denominator;

  // The level's parameters.
  private final int a;
  private final int b;
  private final int bTransposed;
  private final int minusB;
  private final int minusBTransposed;
  private final int noise;
  private final int initial;

  // For each step: −γ, C, (TA)ᵀ and −X.
  private final int minusCavities;
  private final int parentCovariances;
  private final int gains;
  private final int minusWeights;

  private final int minusBeta;
  private final int first;
  private final int second;
  private final int third;

  PrecisionSmoother(Arena arena, BlockAlgebra algebra, LaneLayout layout, int level) {
    this.arena = arena;
    this.algebra = algebra;
    arithmetic = layout.arithmetic;
    d = layout.d;
    steps = layout.steps;
    square = d * d * layout.lanes;
    triangle = Packed.size(d) * layout.lanes;
    top = level == 0;
    numerator = new RunningLogDeterminant(arena, d);
    denominator = new RunningLogDeterminant(arena, d);
    moments = new TwoSliceMoments(arena, algebra, layout);
    a = algebra.block();
    b = algebra.block();
    bTransposed = algebra.block();
    minusB = algebra.block();
    minusBTransposed = algebra.block();
    noise = arena.take(Packed.size(d));
    initial = arena.take(Packed.size(d));
    minusBeta = algebra.block();
    first = algebra.block();
    second = algebra.block();
    third = algebra.block();
    long squares = (long) layout.path * d;
    minusParents = arena.take((long) steps * Packed.size(d));
    covariances = arena.take(squares);
    minusCavities = arena.take(squares);
    parentCovariances = arena.take(squares);
    gains = arena.take(squares);
    minusWeights = arena.take(squares);
  }

  /** Takes new parameters. */
  void load(ScaledDynamics prior) {
    double[] transposed = Matrices.transpose(d, prior.b());
    algebra.broadcast(prior.a(), a);
    algebra.broadcast(prior.b(), b);
    algebra.broadcast(transposed, bTransposed);
    algebra.broadcast(Matrices.scaled(-1, prior.b()), minusB);
    algebra.broadcast(Matrices.scaled(-1, transposed), minusBTransposed);
    algebra.broadcast(prior.noise(), first);
    algebra.pack(first, noise);
    algebra.broadcast(Cholesky.of(d, prior.initial()).orElseThrow().inverse(), first);
    algebra.pack(first, initial);
  }

  /** Visits a group. After {@link Pass#UP}, its sums are added to {@code spread}. */
  void run(LaneGroup group, Pass pass, CovarianceStatistics spread) {
    boolean uncertain = !top && pass != Pass.START;
    int count = group.nodes().length;
    numerator.reset(count);
    denominator.reset(count);
    algebra.unpack(group.minusEvidence() + (steps - 1) * triangle, minusBeta);
    for (int t = steps - 1; t > 0; t--) {
      backward(group, t, uncertain);
    }
    arena.copy(initial, algebra.packed, Packed.size(d));
    algebra.invert(minusBeta, covariances, numerator, 0);
    moments.clear();
    for (int t = 1; t < steps; t++) {
      int at = t * square;
      algebra.product(covariances + at - square, gains + at, first);
      algebra.symmetric(gains + at, first, covariances + at, true);
      if (pass != Pass.DOWN) {
        weigh(t, pass == Pass.UP);
        if (!top) {
          send(group, t, uncertain);
        }
      }
    }
    if (pass == Pass.UP) {
      moments.addTo(spread, covariances, count);
      spread.logDeterminant += numerator.sum() - denominator.sum();
    }
  }

  /** Leaves H where V will be, and moves β one step back. */
  private void backward(LaneGroup group, int t, boolean uncertain) {
    int at = t * square;
    if (uncertain) {
      arena.copy(minusParents + t * triangle, algebra.packed, Packed.size(d));
      arithmetic.add(
          arena.memory(), Packed.size(d), group.messages() + t * triangle, algebra.packed);
      algebra.unpack(algebra.packed, minusCavities + at);
      algebra.invertNegated(minusCavities + at, parentCovariances + at, denominator, t);
      algebra.product(parentCovariances + at, bTransposed, first);
      algebra.lower(first, minusBTransposed, second, false);
    }
    arena.copy(noise, algebra.packed, Packed.size(d));
    algebra.invert(uncertain ? second : algebra.zero, first, numerator, t);
    algebra.invert(minusBeta, covariances + at, numerator, t);
    algebra.product(first, covariances + at, second);
    algebra.product(a, second, gains + at);
    algebra.product(covariances + at, first, second);
    algebra.symmetric(minusBeta, second, minusWeights + at, false);
    algebra.product(minusWeights + at, a, first);
    algebra.unpack(group.minusEvidence() + (t - 1) * triangle, minusBeta);
    algebra.symmetric(a, first, minusBeta, true);
  }

  /** Replaces X with W = X − XAVₜ₋₁AᵀX, in which θₜ₋₁ is integrated out as well. */
  private void weigh(int t, boolean summing) {
    int at = t * square;
    int previous = covariances + at - square;
    algebra.product(a, minusWeights + at, first);
    algebra.product(previous, first, second);
    algebra.symmetric(second, first, minusWeights + at, true);
    if (summing) {
      algebra.product(first, previous, second);
      moments.addNode(previous, second, minusWeights + at);
      if (!top) {
        algebra.product(bTransposed, parentCovariances + at, first);
        moments.addParent(parentCovariances + at, first, second, minusWeights + at);
      }
    }
  }

  /**
   * The message is the Schur complement of (θₜ₋₁, θₜ) onto the parent: K + K(γ − K)⁻¹K, with K =
   * BᵀWB. The second term takes the parent's own uncertainty back out of W.
   */
  private void send(LaneGroup group, int t, boolean uncertain) {
    int at = t * square;
    algebra.product(minusWeights + at, b, first);
    algebra.symmetric(minusB, first, third, false);
    if (uncertain) {
      moments.addMessage(third, parentCovariances + at);
      algebra.add(third, minusCavities + at);
      algebra.invertNegated(minusCavities + at, first, numerator, t);
      algebra.product(first, third, second);
      algebra.copy(third, first);
      algebra.lower(first, second, third, true);
    }
    algebra.pack(third, group.messages() + t * triangle);
  }

  /** Returns Σ tr(EV) for the evidence E of the group last visited. For series it is Σ xᵀVx. */
  double evidenceTrace(LaneGroup group) {
    arena.clear(second, d * d);
    for (int t = 0; t < steps; t++) {
      algebra.unpack(group.minusEvidence() + t * triangle, first);
      algebra.lower(first, covariances + t * square, second, true);
    }
    return -algebra.trace(second, group.nodes().length);
  }

  /** Leaves the inverse of the last group's V at a step in {@link BlockAlgebra#packed}. */
  void invertCovariance(int t) {
    algebra.pack(covariances + t * square, algebra.packed);
    algebra.invert(algebra.zero, first, denominator, t);
  }
}
