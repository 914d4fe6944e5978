package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.memory.Lanes;

/**
 * Solves the short chain of the segments' first states, and hands each segment its exact
 * boundaries: the message from all that is before it, and the marginal of the state after it.
 */
final class AnchorChain extends BlockSource {
  private final Segments segments;
  private final int d;
  private final int lanes;
  private final Reduction[] reductions;
  private final Passes chain;
  private final int coupling;
  private final double[] bridge;

  AnchorChain(Segments segments, int d, Reduction[] reductions) {
    super(new Arena(ScalarArithmetic.INSTANCE), 1, d);
    this.segments = segments;
    this.d = d;
    this.reductions = reductions;
    lanes = segments.lanes();
    chain = new Passes(arena, d, segments.count());
    coupling = arena.take((long) d * d);
    bridge = new double[d * d];
    arena.open();
  }

  @Override
  public void load(int segment, int count, int to) {
    Reduction reduction = reductions[segment / lanes];
    Lanes.get(
        lanes,
        stride,
        reduction.arena.memory(),
        reduction.first + segment % lanes,
        arena.memory(),
        to);
  }

  @Override
  public int coupling(int segment, boolean transposed) {
    Reduction reduction = reductions[segment / lanes];
    Lanes.get(
        lanes, d * d, reduction.arena.memory(), reduction.bridge + segment % lanes, bridge, 0);
    Lanes.putMatrix(1, d, 1, bridge, 0, !transposed, arena.memory(), coupling);
    return coupling;
  }

  /** Reads the reductions and sets the boundaries in each group's passes. */
  void solve(Passes[] groups) {
    double[] w = arena.memory();
    ForwardStep forward = chain.forward;
    chain.isolate();
    for (int s = 0; s < segments.count(); s++) {
      Passes group = groups[s / lanes];
      double[] wide = group.arena.memory();
      int lane = s % lanes;
      Lanes.put(lanes, d * d, w, forward.message, wide, group.forward.message + lane);
      Lanes.put(lanes, d, w, forward.shift, wide, group.forward.shift + lane);
      add(wide, reductions[s / lanes].onFirst, lane);
      load(s, 1, chain.at(s));
      forward.condition(chain.at(s), s * segments.length(), 0);
      forward.predict(coupling(s, false), forward.square(chain.at(s)), chain.at(s));
      add(wide, reductions[s / lanes].onNext, lane);
    }
    for (int s = segments.count() - 1; s > 0; s--) {
      chain.backward.step(this, s, chain.at(s), chain.meanAt(s), chain.stride);
      Passes before = groups[(s - 1) / lanes];
      double[] wide = before.arena.memory();
      int lane = (s - 1) % lanes;
      Lanes.put(lanes, d * d, w, chain.backward.sigma, wide, before.backward.sigma + lane);
      Lanes.put(lanes, d, w, chain.meanAt(s), wide, before.meanAt(segments.length()) + lane);
    }
  }

  private void add(double[] wide, Reduction.Effect effect, int lane) {
    Lanes.addTo(lanes, d * d, wide, effect.message() + lane, arena.memory(), chain.forward.message);
    Lanes.addTo(lanes, d, wide, effect.shift() + lane, arena.memory(), chain.forward.shift);
  }
}
