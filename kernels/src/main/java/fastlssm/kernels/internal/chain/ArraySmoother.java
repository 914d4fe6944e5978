package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;

/** The smoother for one long chain whose blocks are given. Not thread-safe. */
public final class ArraySmoother {
  private final int d;
  private final Segments segments;
  private final SegmentedSolver solver;
  private final ArraySource[] sources;

  /** Allocates the whole workspace. */
  public ArraySmoother(Plan plan, int d, int states) {
    this.d = d;
    Sizes.require(
        "a chain of " + states + " blocks of size " + d,
        SegmentedSolver.doubles(plan, states, d),
        (double) states * d * d);
    segments = Segments.of(states, plan);
    solver = new SegmentedSolver(plan, segments, d);
    sources = new ArraySource[plan.threads()];
    for (int group = 0; group < sources.length; group++) {
      sources[group] = new ArraySource(solver.arena(group), d, segments.length(), states, states);
      solver.arena(group).open();
      sources[group].startAt(segments.state(group, 0, 0));
    }
  }

  /** Solves the system, and returns log det Ψ. */
  public double solve(ChainSystem system, ChainResult result) {
    BlockSink[] sinks = new BlockSink[sources.length];
    for (int group = 0; group < sinks.length; group++) {
      sources[group].use(system);
      sinks[group] = result.sink(segments, group, d);
    }
    return solver.solve(sources, sinks);
  }

  /** Returns the largest share of a segment that the last solve read to find its boundaries. */
  public double shareRead() {
    return solver.shareRead();
  }
}
