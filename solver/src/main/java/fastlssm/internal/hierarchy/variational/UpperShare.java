package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Shape;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Lanes;
import java.util.ArrayList;
import java.util.List;

/** One thread's nodes of an upper level. Their subtrees are disjoint from the other shares'. */
final class UpperShare {
  private final Shape shape;
  private final int level;
  private final Arena arena;
  private final List<UpperGroup> groups = new ArrayList<>();
  private final Marginals marginals;
  private final int right;
  private final int means;

  /** The result of {@link #summarise}. */
  Totals totals;

  UpperShare(Shape shape, Observations data, int level, int[][] nodes) {
    this.shape = shape;
    this.level = level;
    arena = new Arena(shape.arithmetic);
    for (int[] group : nodes) {
      groups.add(new UpperGroup(arena, shape, level, group));
    }
    marginals = new Marginals(arena, shape, level);
    long pooledPath = (long) shape.path * (shape.tree.levels() - level);
    right = arena.take(pooledPath);
    means = arena.take(pooledPath);
    arena.open();
    for (UpperGroup group : groups) {
      group.load(data);
    }
    totals = new Totals(shape.d);
  }

  /** Factorises, given every level's link. */
  void factorise(List<Link> links) {
    for (UpperGroup group : groups) {
      group.factorise(links.subList(level, links.size()));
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
    totals = new Totals(shape.d);
    for (UpperGroup group : groups) {
      for (int lane = 0; lane < group.nodes.length; lane++) {
        int from = shape.at(level, group.nodes[lane]);
        Lanes.put(shape.lanes, shape.path, upper, from, arena.memory(), means + lane);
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
