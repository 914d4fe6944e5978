package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.chain.ChainBlocks;
import fastlssm.kernels.internal.chain.FactoredChains;
import java.util.Arrays;

/** A series in each lane, with its data in lane order. A gap is x = 0 and y = 0. */
final class SeriesGroup {
  final int[] nodes;
  final int[] parents;
  final FactoredChains chains;

  /** xy for each step. */
  final int weighted;

  private final Arena arena;
  private final LaneLayout layout;
  private final int row;
  private final int covariates;

  /** −y for each step. */
  private final int negated;

  SeriesGroup(Arena arena, LaneLayout layout, int[] nodes) {
    this.arena = arena;
    this.layout = layout;
    this.nodes = nodes;
    parents = Arrays.stream(nodes).map(i -> layout.parent(layout.bottom, i)).toArray();
    row = layout.d * layout.lanes;
    chains =
        new FactoredChains(
            arena, layout.steps, layout.d, nodes.length, Definite.failure(layout.bottom));
    weighted = arena.take(layout.path);
    covariates = arena.take(layout.path);
    negated = arena.take(layout.steps);
  }

  /** Repacks the data, once the arena is open. */
  void load(Observations data) {
    double[] w = arena.memory();
    for (int lane = 0; lane < nodes.length; lane++) {
      for (int t = 0, cell = nodes[lane] * layout.steps; t < layout.steps; t++, cell++) {
        double y = data.responses()[cell];
        if (Double.isNaN(y)) {
          continue;
        }
        w[negated + t * layout.lanes + lane] = -y;
        for (int i = 0, p = t * row + lane; i < layout.d; i++, p += layout.lanes) {
          double x = data.covariates()[cell * layout.d + i];
          w[covariates + p] = x;
          w[weighted + p] = x * y;
        }
      }
    }
  }

  /** Ψ[t,t] = prior + xxᵀ. */
  void factorise(ChainBlocks blocks) {
    double[] w = arena.memory();
    chains.factorise(
        lane -> blocks,
        (t, prior, packed) ->
            layout.arithmetic.secondMoment(
                w, layout.d, prior, covariates + t * row, packed, false));
  }

  /**
   * Returns Σ (xᵀμ − y)² + σ² xᵀΣx over the lanes in use.
   *
   * @param covariances Σ, the covariances over σ²
   * @param scratch room for a path and one more element
   */
  double squaredErrors(int means, int covariances, double noise, int scratch) {
    Arithmetic arithmetic = layout.arithmetic;
    double[] w = arena.memory();
    int d = layout.d;
    int lanes = layout.lanes;
    arena.copy(negated, scratch, layout.steps);
    for (int t = 0; t < layout.steps; t++) {
      int x = covariates + t * row;
      int error = scratch + t * lanes;
      arithmetic.multiply(w, 1, 1, d, x, lanes, means + t * row, lanes, error, lanes, true);
    }
    int result = scratch + layout.path * lanes;
    double errors = dot(layout.steps, scratch, scratch, result);
    if (noise == 0) {
      return errors;
    }
    for (int p = 0; p < layout.path * lanes; p += row) {
      arithmetic.apply(w, d, covariances + p * d, covariates + p, scratch + p, false);
    }
    return errors + noise * dot(layout.path, covariates, scratch, result);
  }

  private double dot(int length, int x, int y, int result) {
    double[] w = arena.memory();
    int lanes = layout.lanes;
    layout.arithmetic.multiply(w, 1, 1, length, x, lanes, y, lanes, result, lanes, false);
    double sum = 0;
    for (int lane = 0; lane < nodes.length; lane++) {
      sum += w[result + lane];
    }
    return sum;
  }
}
