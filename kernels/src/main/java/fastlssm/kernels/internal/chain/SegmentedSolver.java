package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.KernelWarmUp;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Relay;
import java.util.Arrays;

/**
 * The block-tridiagonal LDL smoother, exact across lanes and threads: reduce each segment onto its
 * anchors, solve the chain of anchors, then run the ordinary passes in every segment.
 */
public final class SegmentedSolver {
  private final Plan plan;
  private final Segments segments;
  private final Passes[] passes;
  private final Reduction[] reductions;
  private final AnchorChain anchors;

  public SegmentedSolver(Plan plan, Segments segments, int d) {
    this.plan = plan;
    this.segments = segments;
    passes = new Passes[segments.groups()];
    reductions = new Reduction[segments.groups()];
    for (int group = 0; group < passes.length; group++) {
      Arena arena = new Arena(plan.arithmetic());
      passes[group] = new Passes(arena, d, segments.length());
      reductions[group] = new Reduction(arena, d, segments.length());
    }
    anchors = new AnchorChain(segments, d, reductions);
  }

  /** Returns a group's arena, for the caller to add its source and sink to, and then open. */
  public Arena arena(int group) {
    return passes[group].arena;
  }

  /** Returns where a group's first step is stored. */
  public int store(int group) {
    return passes[group].at(0);
  }

  /** Returns the share of the steps of the last solve at which both passes computed only means. */
  public double shareSteady() {
    return Arrays.stream(passes).mapToDouble(group -> group.steadySteps).average().orElseThrow()
        / segments.length();
  }

  /** Returns the doubles that a solver keeps, in all. */
  public static double doubles(Plan plan, double states, double d) {
    double segments = (double) plan.threads() * plan.arithmetic().lanes();
    return (states + 3 * segments) * d * (d + 3) / 2 + 21 * segments * d * (d + 1);
  }

  /** Solves, with a source and a sink for each group, and returns log det Ψ. */
  public double solve(BlockSource[] sources, BlockSink[] sinks) {
    KernelWarmUp.await();
    for (Passes group : passes) {
      group.isolate();
    }
    if (segments.count() > 1 && !Arrays.stream(sources).allMatch(BlockSource::endsChains)) {
      plan.run(group -> reductions[group].run(sources[group], segments.state(group, 0, 0)));
      anchors.solve(passes);
    }
    Relay.run(
        plan,
        passes[0].legs(sources[0]),
        (group, leg) ->
            passes[group].run(leg, sources[group], sinks[group], segments.state(group, 0, 0)));
    double logDeterminant = 0;
    for (Passes group : passes) {
      for (int lane = 0; lane < segments.lanes(); lane++) {
        logDeterminant += group.forward.logDeterminant(lane);
      }
    }
    return logDeterminant;
  }

  /** Returns the largest share of a segment that the last solve read to find its boundaries. */
  public double shareRead() {
    int most = 0;
    for (Reduction reduction : reductions) {
      most = Math.max(most, reduction.stepsRead);
    }
    return most / Math.max(1.0, segments.length() - 1);
  }
}
