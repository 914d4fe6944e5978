package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.chain.BlockAlgebra;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.memory.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One thread's nodes of a level. Consecutive groups mostly have the same parents, and then nothing
 * moves into or out of the lanes.
 */
final class LevelPartition {
  /** The sums of the last {@link Pass#UP}. */
  CovarianceStatistics spread;

  /** The largest relative change that the last visit made to a precision of an upper node. */
  double change;

  private final LaneLayout layout;
  private final int level;
  private final int lanes;
  private final Arena arena;
  private final BlockAlgebra algebra;
  private final PrecisionSmoother smoother;
  private final List<LaneGroup> groups = new ArrayList<>();
  private final List<Beliefs> beliefs;

  /** The length of a node's packed matrices for all steps. */
  private final int span;

  /** The sum of the messages of the groups since the parents last changed. */
  private final int running;

  /**
   * The partition's parents are consecutive from this one; {@link #sent} has its messages to each.
   */
  private final int firstParent;

  private final double[] sent;
  private final double[] roots;

  /** Allocates the workspace, given the beliefs of every upper level. */
  LevelPartition(
      LaneLayout layout, Observations data, int level, int[][] nodes, List<Beliefs> beliefs) {
    this.layout = layout;
    this.level = level;
    this.beliefs = beliefs;
    lanes = layout.lanes;
    span = Sizes.length(layout.steps, Packed.size(layout.d));
    arena = new Arena(layout.arithmetic);
    algebra = new BlockAlgebra(arena, layout.d, Definite.failure(level));
    smoother = new PrecisionSmoother(arena, algebra, layout, level);
    running = arena.take(span);
    for (int[] group : nodes) {
      int[] parents = Arrays.stream(group).map(node -> layout.parent(level, node)).toArray();
      groups.add(new LaneGroup(group, parents, arena.take(span), arena.take(span)));
    }
    algebra.open();
    firstParent = groups.get(0).parents()[0];
    int[] last = groups.get(groups.size() - 1).parents();
    sent = new double[Sizes.length(last[last.length - 1] - firstParent + 1L, span)];
    roots = new double[layout.d];
    spread = new CovarianceStatistics(layout.d);
    if (level == layout.bottom) {
      groups.forEach(group -> loadResponses(group, data));
    }
  }

  private void loadResponses(LaneGroup group, Observations data) {
    double[] w = arena.memory();
    double[] x = data.covariates();
    int d = layout.d;
    for (int lane = 0; lane < group.nodes().length; lane++) {
      for (int t = 0, cell = group.nodes()[lane] * layout.steps; t < layout.steps; t++, cell++) {
        if (Double.isNaN(data.responses()[cell])) {
          continue;
        }
        for (int i = 0, p = group.minusEvidence() + t * Packed.size(d) * lanes + lane; i < d; i++) {
          for (int j = 0; j <= i; j++, p += lanes) {
            w[p] = -x[cell * d + i] * x[cell * d + j];
          }
        }
      }
    }
  }

  /** Takes new parameters. */
  void load(ScaledDynamics prior) {
    smoother.load(prior);
  }

  /** Visits every group. */
  void visit(Pass pass) {
    boolean sending = level > 0 && pass != Pass.DOWN;
    change = 0;
    if (pass == Pass.UP) {
      spread = new CovarianceStatistics(layout.d);
    }
    if (sending) {
      Arrays.fill(sent, 0);
    }
    for (int g = 0; g < groups.size(); g++) {
      LaneGroup group = smooth(g, pass);
      if (level < layout.bottom) {
        publish(group);
      }
      if (pass == Pass.UP && level < layout.bottom) {
        spread.disagreement -= smoother.evidenceTrace(group);
      } else if (pass == Pass.UP) {
        spread.squaredErrors += smoother.evidenceTrace(group);
      }
      if (sending) {
        collect(g);
      }
    }
  }

  /**
   * Passes the last visit's messages to the parents. Two partitions may have a parent in common.
   */
  void deliver() {
    double[] minusEvidence = beliefs.get(level - 1).minusEvidence;
    for (int i = 0, to = firstParent * span; i < sent.length; i++) {
      minusEvidence[to + i] -= sent[i];
    }
  }

  /** Writes the covariances over σ² at (node·T + t)·d². */
  void export(double[] out) {
    int length = layout.path * layout.d;
    for (int g = 0; g < groups.size(); g++) {
      int[] nodes = smooth(g, Pass.DOWN).nodes();
      for (int lane = 0; lane < nodes.length; lane++) {
        Lanes.get(
            lanes, length, arena.memory(), smoother.covariances + lane, out, nodes[lane] * length);
      }
    }
  }

  private LaneGroup smooth(int g, Pass pass) {
    LaneGroup group = groups.get(g);
    double[] w = arena.memory();
    int count = group.nodes().length;
    if (level > 0 && pass != Pass.START && startsRun(g)) {
      double[] above = beliefs.get(level - 1).minusPrecisions;
      for (int lane = 0; lane < lanes; lane++) {
        int parent = group.parents()[Math.min(lane, count - 1)];
        Lanes.put(lanes, span, above, parent * span, w, smoother.minusParents + lane);
      }
    }
    if (level < layout.bottom) {
      double[] below = beliefs.get(level).minusEvidence;
      for (int lane = 0; lane < count; lane++) {
        Lanes.put(lanes, span, below, group.nodes()[lane] * span, w, group.minusEvidence() + lane);
      }
    }
    smoother.run(group, pass, spread);
    return group;
  }

  private boolean startsRun(int g) {
    return g == 0 || !Arrays.equals(groups.get(g).parents(), groups.get(g - 1).parents());
  }

  private void collect(int g) {
    LaneGroup group = groups.get(g);
    double[] w = arena.memory();
    if (startsRun(g)) {
      arena.copy(group.messages(), running, span);
    } else {
      layout.arithmetic.add(w, span, group.messages(), running);
    }
    if (g + 1 == groups.size() || startsRun(g + 1)) {
      for (int lane = 0; lane < group.parents().length; lane++) {
        int to = (group.parents()[lane] - firstParent) * span;
        Lanes.addTo(lanes, span, w, running + lane, sent, to);
      }
    }
  }

  /** Stores the precisions that the children will see. None looks at the first step. */
  private void publish(LaneGroup group) {
    for (int t = 1; t < layout.steps; t++) {
      smoother.invertCovariance(t);
      for (int lane = 0; lane < group.nodes().length; lane++) {
        store(algebra.packed + lane, group.nodes()[lane] * span + t * Packed.size(layout.d));
      }
    }
  }

  /** Measures each entry's change against its two diagonal entries, so units do not matter. */
  private void store(int from, int to) {
    double[] w = arena.memory();
    double[] stored = beliefs.get(level).minusPrecisions;
    double largest = change;
    for (int i = 0, k = 0; i < layout.d; i++) {
      roots[i] = 1 / Math.sqrt(Math.max(w[from + (k + i) * lanes], -stored[to + k + i]));
      for (int j = 0; j <= i; j++, k++) {
        double value = -w[from + k * lanes];
        double relative = Math.abs(value - stored[to + k]) * roots[i] * roots[j];
        if (relative > largest) {
          largest = relative;
        }
        stored[to + k] = value;
      }
    }
    change = largest;
  }
}
