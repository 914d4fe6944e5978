package fastlssm.kernels.internal.chain;

import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;

/** The smoother for many chains of one length, each in a lane of its own. Not thread-safe. */
public final class BatchSmoother {
  private final Plan plan;
  private final int d;
  private final int length;
  private final int chains;
  private final int lanes;
  private final Passes[] passes;
  private final ArraySource[] sources;

  /** Allocates a workspace for each thread. */
  public BatchSmoother(Plan plan, int d, int length, int chains) {
    this.plan = plan;
    this.d = d;
    this.length = length;
    this.chains = chains;
    lanes = plan.arithmetic().lanes();
    double inLanes = (double) lanes * plan.threads();
    Sizes.require(
        chains + " chains of " + length + " blocks of size " + d,
        SegmentedSolver.doubles(plan, inLanes * length, d),
        (chains + inLanes) * length * d * d);
    passes = new Passes[plan.threads()];
    sources = new ArraySource[plan.threads()];
    for (int part = 0; part < passes.length; part++) {
      Arena arena = new Arena(plan.arithmetic());
      passes[part] = new Passes(arena, d, length);
      sources[part] = new ArraySource(arena, d, length, length, length * chains);
      arena.open();
    }
  }

  /** Solves every chain, and returns their log-determinants. */
  public double[] solve(ChainSystem system, ChainResult result) {
    double[] logDeterminants = new double[chains];
    long groups = (chains + lanes - 1L) / lanes;
    try {
      plan.run(
          part -> {
            sources[part].use(system);
            for (long group = groups * part / passes.length;
                group < groups * (part + 1) / passes.length;
                group++) {
              solve(passes[part], sources[part], (int) group * lanes, result, logDeterminants);
            }
          });
    } catch (NotPositiveDefiniteException e) {
      throw new NotPositiveDefiniteException(e.step() / length, e.step() % length);
    }
    return logDeterminants;
  }

  private void solve(
      Passes group, ArraySource source, int first, ChainResult result, double[] logDeterminants) {
    int count = Math.min(lanes, chains - first);
    source.startAt(first * length);
    group.isolate();
    BlockSink sink =
        (step, found, mean, stride) -> {
          for (int lane = 0; lane < count; lane++) {
            int state = (first + lane) * length + step;
            result.take(
                d, lanes, lane, found, mean, state, step + 1 < length ? state - first - lane : -1);
          }
        };
    for (int leg = 0; leg < group.legs(source); leg++) {
      group.run(leg, source, sink, first * length);
    }
    for (int lane = 0; lane < count; lane++) {
      logDeterminants[first + lane] = group.forward.logDeterminant(lane);
    }
  }
}
