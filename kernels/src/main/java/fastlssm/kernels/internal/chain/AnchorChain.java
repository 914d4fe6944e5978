package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Lanes;

/**
 * Solves the short chain of the segments' first states, and hands each segment its exact
 * boundaries: the message from all that is before it, and the marginal of the state after it. Every
 * lane solves the same chain, so that one back end does all the work.
 */
final class AnchorChain extends BlockSource {
  private final Segments segments;
  private final int d;
  private final int lanes;
  private final Reduction[] reductions;
  private final Passes chain;
  private final int coupling;
  private final int taken;

  AnchorChain(Segments segments, int d, Reduction[] reductions) {
    super(new Arena(reductions[0].arena.arithmetic), 1, d);
    this.segments = segments;
    this.d = d;
    this.reductions = reductions;
    lanes = segments.lanes();
    chain = new Passes(arena, d, segments.count());
    coupling = arena.take((long) d * d);
    taken = arena.take((long) d * d);
    arena.open();
  }

  @Override
  public void load(int segment, int count, int to) {
    take(segment, reductions[segment / lanes].first, stride / lanes, to);
  }

  @Override
  public int coupling(int segment, boolean transposed) {
    take(segment, reductions[segment / lanes].bridge, d * d, taken);
    if (transposed) {
      return taken;
    }
    for (int p = 0; p < d * d; p++) {
      arena.copy(taken + p * lanes, coupling + (p % d * d + p / d) * lanes, 1);
    }
    return coupling;
  }

  /** Reads the reductions and sets the boundaries in each group's passes. */
  void solve(Passes[] groups) {
    ForwardStep forward = chain.forward;
    chain.isolate();
    for (int s = 0; s < segments.count(); s++) {
      ForwardStep own = groups[s / lanes].forward;
      give(forward.message, d * d, s, own.message);
      give(forward.shift, d, s, own.shift);
      add(s, reductions[s / lanes].onFirst);
      load(s, 1, chain.at(s));
      forward.condition(chain.at(s), s * segments.length(), 0);
      forward.predict(coupling(s, false), forward.square(chain.at(s)), chain.at(s));
      add(s, reductions[s / lanes].onNext);
    }
    for (int s = segments.count() - 1; s > 0; s--) {
      chain.backward.step(this, s, chain.at(s), chain.meanAt(s), chain.stride);
      Passes before = groups[(s - 1) / lanes];
      give(chain.backward.sigma, d * d, s - 1, before.backward.sigma);
      give(chain.meanAt(s), d, s - 1, before.meanAt(segments.length()));
    }
  }

  private void add(int segment, Reduction.Effect from) {
    take(segment, from.message(), d * d, taken);
    arena.arithmetic.add(arena.memory(), d * d, taken, chain.forward.message);
    take(segment, from.shift(), d, taken);
    arena.arithmetic.add(arena.memory(), d, taken, chain.forward.shift);
  }

  /** Copies some elements of a segment's lane into every lane here. */
  private void take(int segment, int from, int count, int to) {
    double[] group = reductions[segment / lanes].arena.memory();
    for (int lane = 0; lane < lanes; lane++) {
      Lanes.copy(lanes, count, group, from + segment % lanes, arena.memory(), to + lane);
    }
  }

  /** Copies some elements from here into a segment's lane. */
  private void give(int from, int count, int segment, int to) {
    double[] group = reductions[segment / lanes].arena.memory();
    Lanes.copy(lanes, count, arena.memory(), from, group, to + segment % lanes);
  }
}
