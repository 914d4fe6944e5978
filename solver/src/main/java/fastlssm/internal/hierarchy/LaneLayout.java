package fastlssm.internal.hierarchy;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The sizes of a problem, and how its nodes are dealt to lanes and threads. A <i>group</i> is the
 * nodes that fill the lanes once, and a <i>partition</i> is one thread's groups of a level. The
 * <i>upper</i> nodes are those above the series; their paths lie end to end in one vector.
 */
public final class LaneLayout {
  public final Arithmetic arithmetic;
  public final Tree tree;
  public final int lanes;
  public final int d;
  public final int steps;

  /** T·d, the length of a node's path. */
  public final int path;

  /** The level of the series. */
  public final int bottom;

  private final Plan plan;

  /** For each upper level and node, its children. */
  private final int[][][] children;

  /** Finds each node's children. */
  public LaneLayout(Plan plan, Observations data) {
    this.plan = plan;
    arithmetic = plan.arithmetic();
    tree = data.tree();
    lanes = arithmetic.lanes();
    d = data.d();
    steps = data.steps();
    path = Sizes.length(steps, d);
    bottom = tree.levels() - 1;
    children = new int[bottom][][];
    Arrays.setAll(children, level -> invert(tree.parents()[level + 1], tree.size(level)));
  }

  private static int[][] invert(int[] parents, int size) {
    int[] counts = new int[size];
    for (int parent : parents) {
      counts[parent]++;
    }
    int[][] lists = new int[size][];
    Arrays.setAll(lists, parent -> new int[counts[parent]]);
    for (int node = parents.length - 1; node >= 0; node--) {
      lists[parents[node]][--counts[parents[node]]] = node;
    }
    return lists;
  }

  /** Returns where an upper node's path starts; for node 0 of the series, the vector's length. */
  public int at(int level, int node) {
    return tree.index(level, node) * path;
  }

  /** Returns the index of a node's parent in the level above. */
  public int parent(int level, int node) {
    return tree.parents()[level][node];
  }

  /** Returns a node, its children, its grandchildren and so on, down to the series. */
  public int[][] subtree(int level, int node) {
    int[][] generations = new int[tree.levels() - level][];
    generations[0] = new int[] {node};
    for (int j = 1; j < generations.length; j++) {
      int[][] lists = children[level + j - 1];
      generations[j] =
          Arrays.stream(generations[j - 1]).flatMap(i -> Arrays.stream(lists[i])).toArray();
    }
    return generations;
  }

  /**
   * Returns the nodes of each group of each partition, ordered by parent. No partition is empty.
   */
  public List<int[][]> deal(int level) {
    int[] order =
        level == 0
            ? new int[] {0}
            : Arrays.stream(children[level - 1]).flatMapToInt(Arrays::stream).toArray();
    long groups = (order.length + lanes - 1L) / lanes;
    long parts = Math.min(groups, plan.threads());
    List<int[][]> partitions = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      partitions.add(
          IntStream.range((int) (groups * part / parts), (int) (groups * (part + 1) / parts))
              .mapToObj(
                  g ->
                      Arrays.copyOfRange(order, g * lanes, Math.min(order.length, (g + 1) * lanes)))
              .toArray(int[][]::new));
    }
    return partitions;
  }

  /** Runs a task on each partition of a level, side by side. */
  public <S> void run(List<S> partitions, Consumer<S> task) {
    new Plan(arithmetic, partitions.size(), plan.executor())
        .run(i -> task.accept(partitions.get(i)));
  }

  /** Checks that a level exists, and that an E-step has left a posterior to read. */
  public void requirePosterior(int level, boolean solved) {
    Objects.checkIndex(level, tree.levels());
    if (!solved) {
      throw new IllegalStateException("there is no posterior until an E-step has succeeded");
    }
  }
}
