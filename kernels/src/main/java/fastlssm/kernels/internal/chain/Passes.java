package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.memory.Packed;

/** The forward and backward passes over a segment in each lane. */
final class Passes {
  /** The steps that the backward pass fetches at once. */
  private static final int AHEAD = 16;

  final Arena arena;
  final ForwardStep forward;
  final BackwardStep backward;
  final int stride;

  /** The packed pivot inverse and the mean of each step, and the mean of the state after them. */
  private final int store;

  private final int d;
  private final int length;

  Passes(Arena arena, int d, int length) {
    this.arena = arena;
    this.d = d;
    this.length = length;
    forward = new ForwardStep(arena, d);
    backward = new BackwardStep(arena, d);
    stride = (Packed.size(d) + d) * arena.lanes;
    // One step more than is used: netlib refuses a sub-block that ends near an array's end.
    store = arena.take((length + 2L) * (Packed.size(d) + d));
  }

  /** Sets the boundaries of segments that have no neighbours. */
  void isolate() {
    forward.reset();
    arena.clear(backward.sigma, d * d);
    arena.clear(meanAt(length), d);
  }

  /** Returns where a step is stored. */
  int at(int step) {
    return store + step * stride;
  }

  /** Returns where the mean of a step is stored. */
  int meanAt(int step) {
    return at(step + 1) - d * arena.lanes;
  }

  /** Factorises, from the message that {@link #forward} holds. Lane 0 starts at {@code state}. */
  void runForward(BlockSource source, int state) {
    for (int from = 0; from < length; from += source.chunk) {
      int count = Math.min(source.chunk, length - from);
      source.load(from, count, at(from));
      for (int i = 0; i < count; i++) {
        int step = from + i;
        forward.condition(at(step), state + step, length);
        if (step + 1 < length) {
          forward.predict(source.coupling(step, false), at(step));
        }
      }
    }
  }

  /** Substitutes back, from the marginal of the state after each segment. */
  void runBackward(BlockSource source, BlockSink sink) {
    for (int step = length - 1; step >= 0; step--) {
      if (step % AHEAD == 0 && step > 0) {
        arena.prefetch(at(step - AHEAD), at(step));
      }
      backward.step(source.coupling(step, false), at(step), stride);
      sink.accept(step, backward, meanAt(step), stride);
    }
  }
}
