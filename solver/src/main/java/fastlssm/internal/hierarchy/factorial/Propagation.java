package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.internal.memory.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Iterates the precisions of expectation propagation to their fixed point. They depend on no mean
 * and on no response's value.
 *
 * <p>Within a pair of steps the nodes form a tree, so the fixed point is that of belief propagation
 * among the factors p(θₜ | θₜ₋₁, pₜ), in any order. A sweep here takes whole chains, from the
 * series up to the top and back down, so that threads meet once a level and not once a step.
 */
final class Propagation {
  private static final int MAX_SWEEPS = 1000;

  /** A change this small is rounding in any problem. */
  private static final double ROUNDING = 0x1p-49;

  /** Below this, a change that has not shrunk for {@link #PATIENCE} sweeps is rounding too. */
  private static final double STALLED = 0x1p-26;

  private static final int PATIENCE = 3;
  private static final double UNKNOWN_RATE = 0.5;

  private final LaneLayout layout;
  private final List<Beliefs> beliefs = new ArrayList<>();
  private final List<List<LevelPartition>> levels = new ArrayList<>();

  /** Whether the messages are those of a run that finished. */
  private boolean warm;

  /**
   * The factor by which a sweep is expected to shrink the error. It is measured in every run of two
   * sweeps or more, and in between it rises by as much as the precisions move.
   */
  private double rate;

  private int sweeps;

  Propagation(LaneLayout layout, Observations data) {
    this.layout = layout;
    for (int level = 0; level < layout.bottom; level++) {
      beliefs.add(new Beliefs(layout, layout.tree.size(level)));
    }
    for (int l = 0; l <= layout.bottom; l++) {
      int level = l;
      levels.add(
          layout.deal(l).stream()
              .map(n -> new LevelPartition(layout, data, level, n, beliefs))
              .toList());
    }
  }

  /** Returns about how many doubles a level needs. */
  static double doubles(LaneLayout layout, int level, int threads) {
    double square = (double) layout.d * layout.d;
    double nodes = Sizes.roundUp(layout.tree.size(level), layout.lanes);
    double workspaces = Math.min(nodes, (double) threads * layout.lanes);
    double perNode = (square + layout.d) * (level == layout.bottom ? 1 : 2.5);
    return layout.steps * nodes * perNode + (layout.steps + 4.0) * workspaces * 7 * square;
  }

  /** Sweeps from where the last run ended, and returns whether it met the tolerance. */
  boolean run(List<ScaledDynamics> priors, double tolerance) {
    for (int level = 0; level <= layout.bottom; level++) {
      for (LevelPartition partition : levels.get(level)) {
        partition.load(priors.get(level));
      }
    }
    boolean cold = !warm;
    warm = false;
    if (cold) {
      rate = UNKNOWN_RATE;
      ascend(Pass.START);
    } else {
      visit(0, Pass.DOWN);
    }
    descend();
    boolean converged = iterate(tolerance);
    warm = true;
    return converged;
  }

  /** The changes shrink geometrically, so the error that is left is the rest of their series. */
  private boolean iterate(double tolerance) {
    double previous = 0;
    double least = Double.POSITIVE_INFINITY;
    int idle = 0;
    for (sweeps = 1; ; sweeps++) {
      double change = Math.max(ascend(Pass.UP), descend());
      rate = sweeps == 1 ? Math.min(rate + change, UNKNOWN_RATE) : change / previous;
      idle = change < least ? 0 : idle + 1;
      least = Math.min(least, change);
      if (change <= ROUNDING
          || (rate < 1 && change * rate <= tolerance * (1 - rate))
          || (idle >= PATIENCE && change <= STALLED)) {
        return true;
      }
      if (sweeps == MAX_SWEEPS) {
        return false;
      }
      previous = change;
    }
  }

  private double ascend(Pass pass) {
    double change = 0;
    for (int level = layout.bottom; level >= 0; level--) {
      change = Math.max(change, visit(level, pass));
      if (level > 0) {
        Arrays.fill(beliefs.get(level - 1).minusEvidence, 0);
        levels.get(level).forEach(LevelPartition::deliver);
      }
    }
    return change;
  }

  private double descend() {
    double change = 0;
    for (int level = 1; level < layout.bottom; level++) {
      change = Math.max(change, visit(level, Pass.DOWN));
    }
    return change;
  }

  private double visit(int level, Pass pass) {
    layout.run(levels.get(level), partition -> partition.visit(pass));
    return levels.get(level).stream()
        .mapToDouble(partition -> partition.change)
        .max()
        .orElseThrow();
  }

  int sweeps() {
    return sweeps;
  }

  /** Returns a level's sums from the last sweep. */
  CovarianceStatistics spread(int level) {
    CovarianceStatistics sum = new CovarianceStatistics(layout.d);
    levels.get(level).forEach(partition -> sum.add(partition.spread));
    return sum;
  }

  /** Returns a level's covariances over σ². */
  double[] covariances(int level) {
    double[] out = new double[Sizes.length(layout.tree.size(level), layout.path, layout.d)];
    layout.run(levels.get(level), partition -> partition.export(out));
    return out;
  }
}
