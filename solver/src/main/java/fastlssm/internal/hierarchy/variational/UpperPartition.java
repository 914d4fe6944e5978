package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Lanes;
import java.util.ArrayList;
import java.util.List;

/** One thread's nodes of an upper level. Their subtrees are disjoint from the other partitions'. */
final class UpperPartition {
  private final LaneLayout layout;
  private final int level;
  private final Arena arena;
  private final List<UpperGroup> groups = new ArrayList<>();
  private final GroupMarginals marginals;
  private final int right;
  private final int means;

  /** The result of {@link #summarise}. */
  LevelStatistics totals;

  UpperPartition(LaneLayout layout, Observations data, int level, int[][] nodes) {
    this.layout = layout;
    this.level = level;
    arena = new Arena(layout.arithmetic);
    for (int[] group : nodes) {
      groups.add(new UpperGroup(arena, layout, level, group));
    }
    marginals = new GroupMarginals(arena, layout, level);
    long pooledPath = (long) layout.path * (layout.tree.levels() - level);
    right = arena.take(pooledPath);
    means = arena.take(pooledPath);
    arena.open();
    for (UpperGroup group : groups) {
      group.load(data);
    }
    totals = new LevelStatistics(layout.d);
  }

  /** Factorises, given every level's dynamics. */
  void factorise(List<InformationDynamics> levels) {
    for (UpperGroup group : groups) {
      group.factorise(levels.subList(level, levels.size()));
    }
  }

  /** Adds each subtree's best pooled move for a residual. */
  void precondition(double[] residual, double[] move) {
    for (UpperGroup group : groups) {
      group.precondition(residual, move, right, means);
    }
  }

  /** Sets {@link #totals}, given the upper means. */
  void summarise(double[] upper, double noise) {
    totals = new LevelStatistics(layout.d);
    for (UpperGroup group : groups) {
      for (int lane = 0; lane < group.nodes.length; lane++) {
        int from = layout.at(level, group.nodes[lane]);
        Lanes.put(layout.lanes, layout.path, upper, from, arena.memory(), means + lane);
      }
      marginals.loadParents(group.nodes, upper);
      marginals.add(group.own, means, group::children, noise, totals);
    }
  }

  /** Writes the covariances over σ². */
  void exportCovariances(double[] out) {
    for (UpperGroup group : groups) {
      marginals.export(group.own, group.nodes, out);
    }
  }
}
