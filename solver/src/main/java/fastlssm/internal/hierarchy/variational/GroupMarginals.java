package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.chain.FactoredChains;
import fastlssm.kernels.internal.memory.Lanes;
import java.util.function.IntUnaryOperator;

/** A thread's workspace for the covariances and the sums of one group at a time. */
final class GroupMarginals {
  /** The last group's covariances over σ², square, for each step. */
  final int covariances;

  private final Arena arena;
  private final LaneLayout layout;
  private final int level;
  private final int d;
  private final int lanes;

  /** −p for each lane, which stays zero at the top. */
  private final int parents;

  private final int u;
  private final int v;
  private final int uu;
  private final int uv;
  private final int vv;
  private final int lagged;
  private final int earlier;
  private final int later;

  GroupMarginals(Arena arena, LaneLayout layout, int level) {
    this.arena = arena;
    this.layout = layout;
    this.level = level;
    d = layout.d;
    lanes = layout.lanes;
    covariances = arena.take((long) layout.path * d);
    parents = arena.take(layout.path);
    u = arena.take(layout.path);
    v = arena.take(layout.path);
    long size = (long) d * d;
    uu = arena.take(size);
    uv = arena.take(size);
    vv = arena.take(size);
    lagged = arena.take(size);
    earlier = arena.take(size);
    later = arena.take(size);
  }

  /** Takes the means of some nodes' parents from the upper vector. */
  void loadParents(int[] nodes, double[] upper) {
    double[] w = arena.memory();
    for (int lane = 0; lane < nodes.length && level > 0; lane++) {
      int from = layout.at(level - 1, layout.parent(level, nodes[lane]));
      for (int i = 0; i < layout.path; i++) {
        w[parents + i * lanes + lane] = -upper[from + i];
      }
    }
  }

  /**
   * Adds a group's sums, around the parents last loaded.
   *
   * @param means where the group's means lie
   * @param children the number of children of the node in each lane
   * @param noise σ², or 0 for the sums of the means alone
   */
  void add(
      FactoredChains chains,
      int means,
      IntUnaryOperator children,
      double noise,
      LevelStatistics totals) {
    if (noise > 0) {
      sumCovariances(chains);
    }
    if (layout.steps > 1) {
      sumMeans(means);
    }
    double[] w = arena.memory();
    for (int lane = 0; lane < chains.count; lane++) {
      double weight = noise * children.applyAsInt(lane);
      for (int i = 0, k = 0, p = lane; i < d; i++) {
        double mean = w[means + i * lanes + lane];
        totals.first[i] += mean;
        for (int j = 0; j < d; j++, k++, p += lanes) {
          totals.firstSecond[k] += mean * w[means + j * lanes + lane] + noise * w[covariances + p];
          totals.uu[k] += w[uu + p] + noise * w[later + p];
          totals.uv[k] += w[uv + p] + noise * w[lagged + p];
          totals.vv[k] += w[vv + p] + noise * w[earlier + p];
          totals.inherited[k] += weight * w[later + p];
        }
      }
    }
    totals.logDeterminant += chains.logDeterminant();
  }

  /** Sums over all steps but the last, and all but the first. Either end may dwarf the rest. */
  private void sumCovariances(FactoredChains chains) {
    double[] w = arena.memory();
    int square = d * d * lanes;
    int last = covariances + (layout.steps - 1) * square;
    chains.invert(covariances, lagged);
    arena.clear(earlier, d * d);
    for (int at = covariances + square; at < last; at += square) {
      layout.arithmetic.add(w, d * d, at, earlier);
    }
    arena.copy(earlier, later, d * d);
    if (layout.steps > 1) {
      layout.arithmetic.add(w, d * d, covariances, earlier);
      layout.arithmetic.add(w, d * d, last, later);
    }
  }

  /** Subtracts the parents before multiplying, so that a large common offset costs no digits. */
  private void sumMeans(int means) {
    Arithmetic arithmetic = layout.arithmetic;
    double[] w = arena.memory();
    int row = d * lanes;
    int k = layout.steps - 1;
    arena.copy(means + row, u, k * d);
    arena.copy(means, v, k * d);
    arithmetic.add(w, k * d, parents + row, u);
    arithmetic.add(w, k * d, parents + row, v);
    arithmetic.multiply(w, d, d, k, u, row, u, row, uu, row, false);
    arithmetic.multiply(w, d, d, k, u, row, v, row, uv, row, false);
    arithmetic.multiply(w, d, d, k, v, row, v, row, vv, row, false);
  }

  /** Writes a group's covariances over σ² at (node·T + t)·d². */
  void export(FactoredChains chains, int[] nodes, double[] out) {
    int length = layout.path * d;
    chains.invert(covariances, lagged);
    for (int lane = 0; lane < nodes.length; lane++) {
      Lanes.get(lanes, length, arena.memory(), covariances + lane, out, nodes[lane] * length);
    }
  }
}
