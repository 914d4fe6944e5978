package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.chain.BlockAlgebra;
import fastlssm.kernels.internal.chain.RunningLogDeterminant;
import org.jspecify.annotations.Nullable;

/**
 * The filtered beliefs of one level, with node i in lane i mod lanes. Covariances are over σ².
 *
 * <p>On the way up a node's belief becomes its state given its parent's, θ ~ N(mean + Gp,
 * covariance), and on the way down it becomes the marginal again.
 */
final class FilterLevel {
  private final Arena arena;
  private final BlockAlgebra algebra;
  private final RunningLogDeterminant pivots;
  private final int[] parents;
  private final int level;
  private final int d;
  private final int lanes;
  private final int row;
  private final int square;
  private final int groups;

  private final int aTransposed;
  private final int b;
  private final int noise;

  // For each group: the belief, Gᵀ, and the evidence from below as a precision and a shift.
  private final int means;
  private final int covariances;
  private final int gains;
  private final int minusEvidence;
  private final int shifts;

  private final int vector;
  private final int first;
  private final int second;
  private final int third;

  /** Starts at the prior of the first step. */
  FilterLevel(Arithmetic arithmetic, int[] parents, int level, int d, TreeParameters parameters) {
    this.parents = parents;
    this.level = level;
    this.d = d;
    lanes = arithmetic.lanes();
    row = d * lanes;
    square = d * row;
    groups = (parents.length + lanes - 1) / lanes;
    arena = new Arena(arithmetic);
    algebra = new BlockAlgebra(arena, d, Definite.failure(level));
    pivots = new RunningLogDeterminant(arena, d);
    aTransposed = algebra.block();
    b = algebra.block();
    noise = algebra.block();
    vector = arena.take(d);
    first = algebra.block();
    second = algebra.block();
    third = algebra.block();
    means = arena.take((long) groups * d);
    shifts = arena.take((long) groups * d);
    covariances = arena.take((long) groups * d * d);
    gains = arena.take((long) groups * d * d);
    minusEvidence = arena.take((long) groups * d * d);
    algebra.open();
    ScaledDynamics prior = ScaledDynamics.of(parameters, level, d);
    algebra.broadcast(Matrices.transpose(d, prior.a()), aTransposed);
    algebra.broadcast(prior.b(), b);
    algebra.broadcast(prior.noise(), noise);
    for (int g = 0; g < groups; g++) {
      algebra.broadcast(parameters.levels().get(level).initialMean(), means + g * row);
      algebra.broadcast(prior.initial(), covariances + g * square);
    }
  }

  /** Forgets the last step's evidence. */
  void clear() {
    arena.clear(shifts, groups * d);
    arena.clear(minusEvidence, groups * d * d);
  }

  /** Takes a series' response, whose covariates start at {@code from}. */
  void respond(int node, double y, double[] x, int from) {
    double[] w = arena.memory();
    for (int i = 0, p = minusEvidence + matrixAt(node), q = shifts + vectorAt(node); i < d; i++) {
      w[q + i * lanes] = x[from + i] * y;
      for (int j = 0; j < d; j++, p += lanes) {
        w[p] = -x[from + i] * x[from + j];
      }
    }
  }

  /**
   * Moves each node to a step, and conditions it on its evidence.
   *
   * @param above takes the messages; null at the top and at the first step, where there are none
   */
  void ascend(int step, @Nullable FilterLevel above) {
    for (int g = 0; g < groups; g++) {
      int mean = means + g * row;
      int covariance = covariances + g * square;
      int evidence = minusEvidence + g * square;
      int residual = shifts + g * row;
      if (step > 0) {
        arena.copy(mean, vector, d);
        algebra.apply(aTransposed, vector, mean, false);
        algebra.product(covariance, aTransposed, first);
        algebra.copy(noise, covariance);
        algebra.lower(aTransposed, first, covariance, true);
      }
      pivots.reset(count(g));
      algebra.pack(covariance, algebra.packed);
      algebra.invert(algebra.zero, first, pivots, step);
      algebra.invert(evidence, covariance, pivots, step);
      algebra.apply(evidence, mean, residual, true);
      algebra.apply(covariance, residual, mean, true);
      if (above != null) {
        // With the predicted covariance N and the evidence E: G = (N⁻¹ + E)⁻¹N⁻¹B.
        algebra.product(first, b, second);
        algebra.product(second, covariance, gains + g * square);
        algebra.product(covariance, second, third);
        algebra.product(evidence, b, second);
        algebra.symmetric(third, second, first, false);
        algebra.apply(third, residual, vector, false);
        send(g, above);
      }
    }
  }

  /** The Schur complement onto the parent has the precision GᵀEB and the shift Gᵀ · residual. */
  private void send(int g, FilterLevel above) {
    double[] w = arena.memory();
    double[] to = above.arena.memory();
    for (int lane = 0; lane < count(g); lane++) {
      int parent = parents[g * lanes + lane];
      for (int p = 0, at = above.minusEvidence + matrixAt(parent); p < square; p += lanes) {
        to[at + p] += w[first + lane + p];
      }
      for (int p = 0, at = above.shifts + vectorAt(parent); p < row; p += lanes) {
        to[at + p] += w[vector + lane + p];
      }
    }
  }

  /** Integrates each node's parent out, given the marginals of the level above. */
  void descend(FilterLevel above) {
    double[] w = arena.memory();
    double[] from = above.arena.memory();
    for (int g = 0; g < groups; g++) {
      for (int lane = 0; lane < lanes; lane++) {
        int parent = parents[Math.min(g * lanes + lane, parents.length - 1)];
        for (int p = 0, at = above.covariances + matrixAt(parent); p < square; p += lanes) {
          w[first + lane + p] = from[at + p];
        }
        for (int p = 0, at = above.means + vectorAt(parent); p < row; p += lanes) {
          w[vector + lane + p] = from[at + p];
        }
      }
      int gain = gains + g * square;
      algebra.apply(gain, vector, means + g * row, true);
      algebra.product(first, gain, second);
      algebra.symmetric(gain, second, covariances + g * square, true);
    }
  }

  /** Refuses a belief that has overflowed. */
  void requireFinite(int step) {
    for (int node = 0; node < parents.length; node++) {
      for (int i = 0; i < d; i++) {
        if (!Double.isFinite(mean(node, i) + covariance(node, i, i))) {
          throw new ArithmeticException(
              "the state of level " + level + " at step " + step + " is not finite");
        }
      }
    }
  }

  double mean(int node, int i) {
    return arena.memory()[means + vectorAt(node) + i * lanes];
  }

  double covariance(int node, int i, int j) {
    return arena.memory()[covariances + matrixAt(node) + i * row + j * lanes];
  }

  /** Returns G[i,j]: how entry i of a node's mean moves with entry j of its parent's state. */
  double gain(int node, int i, int j) {
    return arena.memory()[gains + matrixAt(node) + j * row + i * lanes];
  }

  private int count(int g) {
    return Math.min(lanes, parents.length - g * lanes);
  }

  private int vectorAt(int node) {
    return node / lanes * row + node % lanes;
  }

  private int matrixAt(int node) {
    return node / lanes * square + node % lanes;
  }
}
