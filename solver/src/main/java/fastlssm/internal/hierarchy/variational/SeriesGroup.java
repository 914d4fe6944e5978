package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Shape;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import java.util.Arrays;

/** A series in each lane, with its data in lane order. A gap is x = 0 and y = 0. */
final class SeriesGroup {
  final int[] nodes;
  final int[] parents;
  final Chains chains;

  /** xy for each step. */
  final int weighted;

  private final Arena arena;
  private final Shape shape;
  private final int row;
  private final int covariates;

  /** −y for each step. */
  private final int negated;

  SeriesGroup(Arena arena, Shape shape, int[] nodes) {
    this.arena = arena;
    this.shape = shape;
    this.nodes = nodes;
    parents = Arrays.stream(nodes).map(i -> shape.parent(shape.bottom, i)).toArray();
    row = shape.d * shape.lanes;
    chains = new Chains(arena, shape, shape.bottom, shape.d, nodes.length);
    weighted = arena.take(shape.path);
    covariates = arena.take(shape.path);
    negated = arena.take(shape.steps);
  }

  /** Repacks the data, once the arena is open. */
  void load(Observations data) {
    double[] w = arena.memory();
    for (int lane = 0; lane < nodes.length; lane++) {
      for (int t = 0, cell = nodes[lane] * shape.steps; t < shape.steps; t++, cell++) {
        double y = data.responses()[cell];
        if (Double.isNaN(y)) {
          continue;
        }
        w[negated + t * shape.lanes + lane] = -y;
        for (int i = 0, p = t * row + lane; i < shape.d; i++, p += shape.lanes) {
          double x = data.covariates()[cell * shape.d + i];
          w[covariates + p] = x;
          w[weighted + p] = x * y;
        }
      }
    }
  }

  /** Ψ[t,t] = prior + xxᵀ. */
  void factorise(Blocks blocks) {
    double[] w = arena.memory();
    chains.factorise(
        lane -> blocks,
        (t, prior, packed) ->
            shape.arithmetic.secondMoment(w, shape.d, prior, covariates + t * row, packed));
  }

  /**
   * Returns Σ (xᵀμ − y)² + σ² xᵀΣx over the lanes in use.
   *
   * @param covariances Σ, the covariances over σ²
   * @param scratch room for a path and one more element
   */
  double squaredErrors(int means, int covariances, double noise, int scratch) {
    Arithmetic arithmetic = shape.arithmetic;
    double[] w = arena.memory();
    int d = shape.d;
    int lanes = shape.lanes;
    arena.copy(negated, scratch, shape.steps);
    for (int t = 0; t < shape.steps; t++) {
      int x = covariates + t * row;
      int error = scratch + t * lanes;
      arithmetic.multiply(w, 1, 1, d, x, lanes, means + t * row, lanes, error, lanes, true);
    }
    int result = scratch + shape.path * lanes;
    double errors = dot(shape.steps, scratch, scratch, result);
    if (noise == 0) {
      return errors;
    }
    for (int p = 0; p < shape.path * lanes; p += row) {
      arithmetic.apply(w, d, covariances + p * d, covariates + p, scratch + p, false);
    }
    return errors + noise * dot(shape.path, covariates, scratch, result);
  }

  private double dot(int length, int x, int y, int result) {
    double[] w = arena.memory();
    int lanes = shape.lanes;
    shape.arithmetic.multiply(w, 1, 1, length, x, lanes, y, lanes, result, lanes, false);
    double sum = 0;
    for (int lane = 0; lane < nodes.length; lane++) {
      sum += w[result + lane];
    }
    return sum;
  }
}
