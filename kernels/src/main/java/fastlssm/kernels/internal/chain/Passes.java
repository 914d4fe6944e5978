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
  private final SteadyState steady;

  /**
   * For each step that starts a chunk of steady ones, the step that holds their Σ̃; otherwise 0.
   */
  private final int[] pivotSteps;

  /** The step whose covariances the chunks now repeat, or 0. */
  private int settled;

  /** The steps at which the last backward pass computed only the means. */
  int steadySteps;

  Passes(Arena arena, int d, int length) {
    this.arena = arena;
    this.d = d;
    this.length = length;
    forward = new ForwardStep(arena, d);
    backward = new BackwardStep(arena, d);
    steady = new SteadyState(arena, d);
    pivotSteps = new int[length];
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

  /** Returns the legs of both passes, each of which takes a chunk. */
  int legs(BlockSource source) {
    return 2 * ((length + source.chunk - 1) / source.chunk);
  }

  /**
   * Runs one leg. The first half factorise, from the message that {@link #forward} holds. The rest
   * substitute back, from the marginal of the state after each segment.
   *
   * @param state the state at which lane 0 starts
   */
  void run(int leg, BlockSource source, BlockSink sink, int state) {
    int legs = legs(source);
    if (leg == 0 || leg == legs / 2) {
      settled = 0;
      steadySteps = 0;
    }
    int from = Math.min(leg, legs - 1 - leg) * source.chunk;
    int count = Math.min(source.chunk, length - from);
    if (leg < legs / 2) {
      runForward(source, state, from, count);
    } else {
      runBackward(source, sink, from, from + count - 1);
    }
  }

  private void runForward(BlockSource source, int state, int from, int count) {
    boolean repeats = source.repeats(from, count);
    settled = repeats ? settled : 0;
    pivotSteps[from] = settled;
    if (settled > 0) {
      source.loadRight(from, count, at(from));
      forward.carryMeans(source, settled, at(from), count);
      return;
    }
    if (repeats) {
      steady.remember(forward.square(at(from - 1)));
    }
    factorise(source, state, from, count);
    int last = from + count - 1;
    settled = repeats && steady.reached(forward.square(at(last))) ? last : 0;
  }

  private void factorise(BlockSource source, int state, int from, int count) {
    source.load(from, count, at(from));
    for (int step = from; step < from + count; step++) {
      forward.condition(at(step), state + step, length);
      if (source.turns(step) > 0) {
        forward.predictPaired(source.turns(step), at(step));
      } else if (step + 1 < length) {
        forward.predict(source.coupling(step, false), forward.square(at(step)), at(step));
      }
    }
  }

  private void runBackward(BlockSource source, BlockSink sink, int from, int last) {
    int pivot = pivotSteps[from];
    if (pivot > 0 && pivot == settled) {
      for (int step = from; step <= last; step++) {
        arena.prefetch(meanAt(step), at(step + 1));
      }
      for (int step = last; step >= from; step--) {
        backward.carryMean(meanAt(step), stride);
        sink.accept(step, backward, meanAt(step), stride);
      }
      steadySteps += last + 1 - from;
    } else {
      steady.remember(backward.sigma);
      substitute(source, sink, from, last, pivot);
      settled = pivot > 0 && steady.reached(backward.sigma) ? pivot : 0;
    }
  }

  private void substitute(BlockSource source, BlockSink sink, int from, int last, int pivot) {
    for (int step = last; step >= from; step--) {
      if (step % AHEAD == 0 && step > 0) {
        arena.prefetch(at(step - AHEAD), at(step));
      }
      int held = pivot > 0 ? pivot : step;
      backward.step(source, held, at(held), meanAt(step), stride);
      sink.accept(step, backward, meanAt(step), stride);
    }
  }
}
