package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.FactoredChains;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;
import java.util.List;

/**
 * An upper node in each lane, with two chains. Its own gives its covariances. The pooled one is the
 * whole precision restricted to moves in which each generation of its subtree moves as one.
 *
 * <p>The own chain would be a poor preconditioner: it holds the children still, so it is far too
 * stiff wherever they follow their parent more than their data. In the pooled chain they follow.
 */
final class UpperGroup {
  final int[] nodes;
  final FactoredChains own;

  private final Arena arena;
  private final LaneLayout layout;
  private final int level;
  private final int depth;
  private final int m;
  private final FactoredChains pooled;

  /** For each lane, its subtree's nodes in each generation, and their numbers. */
  private final int[][][] subtrees;

  private final int[][] counts;

  /** Σ xxᵀ over the subtree's series, packed, for each step. */
  private final int grams;

  private final int zero;

  UpperGroup(Arena arena, LaneLayout layout, int level, int[] nodes) {
    this.arena = arena;
    this.layout = layout;
    this.level = level;
    this.nodes = nodes;
    depth = layout.tree.levels() - level;
    m = depth * layout.d;
    subtrees = Arrays.stream(nodes).mapToObj(i -> layout.subtree(level, i)).toArray(int[][][]::new);
    counts = new int[nodes.length][];
    Arrays.setAll(counts, lane -> Arrays.stream(subtrees[lane]).mapToInt(g -> g.length).toArray());
    own = new FactoredChains(arena, layout.steps, layout.d, nodes.length, Definite.failure(level));
    pooled = new FactoredChains(arena, layout.steps, m, nodes.length, Definite.failure(level));
    grams = arena.take((long) layout.steps * Packed.size(layout.d));
    zero = arena.take(m);
  }

  int children(int lane) {
    return counts[lane][1];
  }

  /** Sums the data, once the arena is open. */
  void load(Observations data) {
    int size = Packed.size(layout.d) * layout.lanes;
    for (int lane = 0; lane < nodes.length; lane++) {
      for (int series : subtrees[lane][depth - 1]) {
        for (int t = 0, cell = series * layout.steps; t < layout.steps; t++, cell++) {
          if (!Double.isNaN(data.responses()[cell])) {
            addOuter(data.covariates(), cell * layout.d, grams + t * size + lane);
          }
        }
      }
    }
  }

  private void addOuter(double[] x, int from, int to) {
    double[] w = arena.memory();
    for (int i = 0, p = to; i < layout.d; i++) {
      for (int j = 0; j <= i; j++, p += layout.lanes) {
        w[p] += x[from + i] * x[from + j];
      }
    }
  }

  /** Factorises both chains, given the dynamics of this level and those below. */
  void factorise(List<InformationDynamics> levels) {
    double[] w = arena.memory();
    own.factorise(
        lane -> PriorBlocks.of(levels, counts[lane], 1, layout.steps),
        (t, prior, packed) ->
            layout.arithmetic.secondMoment(w, layout.d, prior, zero, packed, false));
    pooled.factorise(lane -> PriorBlocks.of(levels, counts[lane], depth, layout.steps), this::pool);
  }

  /** The series are the last generation, so their data go to the block's last corner. */
  private void pool(int step, int prior, int packed) {
    double[] w = arena.memory();
    int corner = m - layout.d;
    layout.arithmetic.secondMoment(w, m, prior, zero, packed, false);
    for (int i = 0; i < layout.d; i++) {
      int from = grams + (step * Packed.size(layout.d) + Packed.size(i)) * layout.lanes;
      layout.arithmetic.add(
          w, i + 1, from, packed + Packed.index(corner + i, corner) * layout.lanes);
    }
  }

  /**
   * Adds each subtree's best pooled move for a residual, which is zero at the series.
   *
   * @param right room for a pooled path, as is {@code solution}
   */
  void precondition(double[] residual, double[] move, int right, int solution) {
    arena.clear(right, layout.steps * m);
    int generation = layout.d * layout.lanes;
    for (int lane = 0; lane < nodes.length; lane++) {
      for (int j = 0; j + 1 < depth; j++) {
        for (int node : subtrees[lane][j]) {
          gather(residual, layout.at(level + j, node), right + j * generation + lane);
        }
      }
    }
    pooled.solve(right, solution);
    for (int lane = 0; lane < nodes.length; lane++) {
      for (int j = 0; j + 1 < depth; j++) {
        for (int node : subtrees[lane][j]) {
          spread(solution + j * generation + lane, move, layout.at(level + j, node));
        }
      }
    }
  }

  private void gather(double[] plain, int from, int to) {
    double[] w = arena.memory();
    for (int i = 0; i < layout.d; i++) {
      for (int t = 0; t < layout.steps; t++) {
        w[to + (t * m + i) * layout.lanes] += plain[from + t * layout.d + i];
      }
    }
  }

  private void spread(int from, double[] plain, int to) {
    double[] w = arena.memory();
    for (int i = 0; i < layout.d; i++) {
      for (int t = 0; t < layout.steps; t++) {
        plain[to + t * layout.d + i] += w[from + (t * m + i) * layout.lanes];
      }
    }
  }
}
