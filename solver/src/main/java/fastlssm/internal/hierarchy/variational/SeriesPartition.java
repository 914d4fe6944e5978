package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.ChainBlocks;
import fastlssm.kernels.internal.memory.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One thread's series. Given their parents they are independent, so a sweep solves each group in
 * buffers that stay in the cache, and keeps only the sum of each parent's children. Consecutive
 * groups mostly have the same parents, and then nothing moves into or out of the lanes.
 */
final class SeriesPartition {
  private final LaneLayout layout;
  private final Arena arena;
  private final List<SeriesGroup> groups = new ArrayList<>();
  private final GroupMarginals marginals;
  private final int path;
  private final int lanes;

  // Paths in lane order.
  private final int forcing;
  private final int right;
  private final int means;
  private final int running;

  /**
   * The partition's parents are consecutive from this one; {@link #counts} has their children here.
   */
  private final int firstParent;

  private final int[] counts;

  /**
   * For each parent, first the right-hand side that it gives a child, and then their pull on it.
   */
  private final double[] messages;

  private final double[] childSums;
  private final double[] innovations;

  /** The result of {@link #summarise}. */
  LevelStatistics totals;

  SeriesPartition(LaneLayout layout, Observations data, int[][] nodes) {
    this.layout = layout;
    path = layout.path;
    lanes = layout.lanes;
    arena = new Arena(layout.arithmetic);
    for (int[] group : nodes) {
      groups.add(new SeriesGroup(arena, layout, group));
    }
    marginals = new GroupMarginals(arena, layout, layout.bottom);
    forcing = arena.take(path);
    right = arena.take(path + 1L);
    means = arena.take(path);
    // Last, since netlib refuses a sub-block that ends near an array's end and never sees this one.
    running = arena.take(path);
    arena.open();
    int[] parents = groups.stream().flatMapToInt(group -> Arrays.stream(group.parents)).toArray();
    firstParent = parents[0];
    counts = new int[parents[parents.length - 1] - firstParent + 1];
    for (int parent : parents) {
      counts[parent - firstParent]++;
    }
    for (SeriesGroup group : groups) {
      group.load(data);
    }
    messages = new double[counts.length * path];
    childSums = new double[messages.length];
    innovations = new double[path];
    totals = new LevelStatistics(layout.d);
  }

  /**
   * Solves every series given the upper means, and finds their pull on their parents.
   *
   * @param opening true for an E-step's first sweep, which factorises each group on the way. Later
   *     sweeps take a direction, and so leave out the responses and the initial mean.
   */
  void sweep(InformationDynamics dynamics, double[] upper, boolean opening) {
    ChainBlocks blocks = PriorBlocks.of(List.of(dynamics), new int[] {1}, 1, layout.steps);
    force(dynamics, upper, opening);
    Arrays.fill(childSums, 0);
    for (int g = 0; g < groups.size(); g++) {
      SeriesGroup group = groups.get(g);
      if (opening) {
        group.factorise(blocks);
      }
      solve(g, opening);
      if (startsRun(g)) {
        arena.copy(means, running, path);
      } else {
        layout.arithmetic.add(arena.memory(), path, means, running);
      }
      if (g + 1 == groups.size() || startsRun(g + 1)) {
        takeRun(group.parents);
      }
    }
    Arrays.fill(messages, 0);
    for (int k = 0; k < counts.length; k++) {
      dynamics.innovations(childSums, k * path, innovations);
      dynamics.subtractParent(counts[k], upper, parentAt(k), innovations);
      dynamics.pullParent(innovations, messages, k * path);
    }
  }

  /** Adds the last sweep's pull to an upper vector. Two partitions may have a parent in common. */
  void addPull(double[] residual) {
    int to = parentAt(0);
    for (int i = 0; i < messages.length; i++) {
      residual[to + i] += messages[i];
    }
  }

  /** Solves every series given the upper means, and sets {@link #totals}. */
  void summarise(InformationDynamics dynamics, double[] upper, double noise) {
    totals = new LevelStatistics(layout.d);
    force(dynamics, upper, true);
    for (int g = 0; g < groups.size(); g++) {
      SeriesGroup group = groups.get(g);
      solve(g, true);
      if (startsRun(g)) {
        marginals.loadParents(group.nodes, upper);
      }
      marginals.add(group.chains, means, lane -> 0, noise, totals);
      totals.squaredErrors += group.squaredErrors(means, marginals.covariances, noise, right);
    }
  }

  /** Solves every series given the upper means, and writes the result at (node·T + t)·d. */
  void exportMeans(InformationDynamics dynamics, double[] upper, double[] out) {
    force(dynamics, upper, true);
    for (int g = 0; g < groups.size(); g++) {
      solve(g, true);
      int[] nodes = groups.get(g).nodes;
      for (int lane = 0; lane < nodes.length; lane++) {
        Lanes.get(lanes, path, arena.memory(), means + lane, out, nodes[lane] * path);
      }
    }
  }

  /** Writes the covariances over σ². */
  void exportCovariances(double[] out) {
    for (SeriesGroup group : groups) {
      marginals.export(group.chains, group.nodes, out);
    }
  }

  private int parentAt(int k) {
    return layout.at(layout.bottom - 1, firstParent + k);
  }

  private boolean startsRun(int g) {
    return g == 0 || !Arrays.equals(groups.get(g).parents, groups.get(g - 1).parents);
  }

  /** A child's right-hand side is the gradient of its log prior at zero. */
  private void force(InformationDynamics dynamics, double[] upper, boolean affine) {
    Arrays.fill(messages, 0);
    for (int k = 0; k < counts.length; k++) {
      Arrays.fill(innovations, 0);
      dynamics.subtractParent(1, upper, parentAt(k), innovations);
      dynamics.pullNode(innovations, messages, k * path);
      if (affine) {
        dynamics.shiftStart(messages, k * path);
      }
    }
  }

  private void solve(int g, boolean affine) {
    SeriesGroup group = groups.get(g);
    double[] w = arena.memory();
    if (startsRun(g)) {
      for (int lane = 0; lane < group.parents.length; lane++) {
        int from = (group.parents[lane] - firstParent) * path;
        Lanes.put(lanes, path, messages, from, w, forcing + lane);
      }
    }
    arena.copy(forcing, right, path);
    if (affine) {
      layout.arithmetic.add(w, path, group.weighted, right);
    }
    group.chains.solve(right, means);
  }

  private void takeRun(int[] parents) {
    double[] w = arena.memory();
    for (int lane = 0; lane < parents.length; lane++) {
      int to = (parents[lane] - firstParent) * path;
      Lanes.addTo(lanes, path, w, running + lane, childSums, to);
    }
  }
}
