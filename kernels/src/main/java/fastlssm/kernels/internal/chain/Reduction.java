package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Packed;

/**
 * Eliminates the interior of a segment in each lane onto two anchors: the segment's first state,
 * and the next segment's.
 *
 * <p>Elimination walks away from an anchor and carries the fill-in C that couples the anchor to the
 * state ahead. C usually decays geometrically. Dropping an entry of C is the same as changing that
 * entry of Ψ, so one that is far below rounding is dropped, and the walk ends when none is left.
 * Across long gaps and in random walks that never happens, and the walk reads the whole segment.
 */
final class Reduction {
  /** The square of 2⁻⁶⁴, the relative size below which an entry of C is dropped. */
  private static final double NEGLIGIBLE = 0x1p-128;

  /** Steps between checks: few enough that C cannot fall from negligible to denormal. */
  private static final int BURST = 8;

  /** What an interior takes from an anchor's block (lower triangle) and adds to its right side. */
  record Effect(int message, int shift) {}

  /** On the segment's own first state. */
  final Effect onFirst;

  /** On the next segment's first state. */
  final Effect onNext;

  /** Bᵀ, where −B couples the two anchors. */
  final int bridge;

  /** The first state's packed block and right-hand side. */
  final int first;

  /** How many steps the last {@link #run} read. */
  int stepsRead;

  final Arena arena;
  private final int d;
  private final int lanes;
  private final int length;
  private final ForwardStep step;
  private final int buffer;
  private final int fill;
  private final int solved;

  Reduction(Arena arena, int d, int length) {
    this.arena = arena;
    this.d = d;
    this.length = length;
    lanes = arena.lanes;
    long square = (long) d * d;
    onFirst = new Effect(arena.take(square), arena.take(d));
    onNext = new Effect(arena.take(square), arena.take(d));
    bridge = arena.take(square);
    fill = arena.take(square);
    solved = arena.take(square);
    first = arena.take(Packed.size(d) + (long) d);
    buffer = arena.take((BURST + 1L) * (Packed.size(d) + d));
    step = new ForwardStep(arena, d);
  }

  /** Reduces a group whose lane 0 starts at {@code state}. */
  void run(BlockSource source, int state) {
    stepsRead = 0;
    source.load(0, 1, first);
    boolean crossed = walk(source, state, true, onFirst);
    arena.copy(fill, bridge, d * d);
    if (crossed) {
      arena.copy(step.message, onNext.message, d * d);
      arena.copy(step.shift, onNext.shift, d);
    } else {
      walk(source, state, false, onNext);
    }
  }

  /** Returns whether the walk reached the other anchor. {@link #fill} holds Cᵀ. */
  private boolean walk(BlockSource source, int state, boolean rightward, Effect effect) {
    step.reset();
    arena.clear(effect.message, d * d);
    arena.clear(effect.shift, d);
    arena.copy(source.coupling(rightward ? 0 : length - 1, rightward), fill, d * d);
    int burst = Math.min(BURST, source.chunk);
    for (int done = 0; done < length - 1; done += burst) {
      int count = Math.min(burst, length - 1 - done);
      int from = rightward ? 1 + done : length - done - count;
      source.load(from, count, buffer);
      for (int i = 0; i < count; i++) {
        int loaded = rightward ? i : count - 1 - i;
        int n = from + loaded;
        int store = buffer + loaded * source.stride;
        step.condition(store, state + n, length);
        stepsRead++;
        int sigma = step.square(store);
        if (i == 0 && dropNegligible(sigma, effect.message)) {
          return false;
        }
        eliminate(source.coupling(rightward ? n : n - 1, !rightward), sigma, store, effect);
      }
    }
    return true;
  }

  /** E += CΣ̃Cᵀ, e += Cμ̃ and C ← CΣ̃B. */
  private void eliminate(int coupling, int sigma, int store, Effect effect) {
    Arithmetic arithmetic = arena.arithmetic;
    double[] w = arena.memory();
    int ld = d * lanes;
    arithmetic.multiply(w, d, d, d, sigma, ld, fill, ld, solved, ld, false);
    arithmetic.multiplyLower(w, d, fill, solved, effect.message, true);
    arithmetic.apply(w, d, fill, store + Packed.size(d) * lanes, effect.shift, true);
    arithmetic.multiply(w, d, d, d, coupling, ld, solved, ld, fill, ld, false);
    step.predict(coupling, sigma, store);
  }

  /**
   * Zeroes each entry with C[i,j]² Σ̃[j,j] ≤ ε² E[i,i], and returns whether all are zero. As E[i,i]
   * ≤ Ψ[i,i] and Σ̃[j,j] ≥ 1/Ψ[j,j], such an entry is below ε on the scale of Ψ's diagonal.
   */
  private boolean dropNegligible(int sigma, int taken) {
    double[] w = arena.memory();
    boolean all = true;
    for (int j = 0, p = fill; j < d; j++) {
      for (int i = 0; i < d; i++) {
        for (int lane = 0; lane < lanes; lane++, p++) {
          double weight = w[p] * w[sigma + j * (d + 1) * lanes + lane] * w[p];
          if (weight <= NEGLIGIBLE * w[taken + i * (d + 1) * lanes + lane]) {
            w[p] = 0;
          } else {
            all = false;
          }
        }
      }
    }
    return all;
  }
}
