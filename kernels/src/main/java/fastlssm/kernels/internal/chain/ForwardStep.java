package fastlssm.kernels.internal.chain;

import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Packed;

/** One step of block elimination in every lane, and the message that it passes on. */
final class ForwardStep {
  /** U = BᵀΣ̃B, lower triangle: what the states behind take from the next diagonal block. */
  final int message;

  /** u = Bᵀμ̃: what they add to the next right-hand side. */
  final int shift;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final int d;
  private final int lanes;
  private final int meanOffset;
  private final int sigma;
  private final int scratch;
  private final int pivots;

  private final RunningLogDeterminant determinant;

  /** After a paired B, its turns and where Σ̃ lies, which stand for the message. Otherwise 0. */
  private int behindTurns;

  private int behind;

  ForwardStep(Arena arena, int d) {
    this.arena = arena;
    this.d = d;
    arithmetic = arena.arithmetic;
    lanes = arena.lanes;
    meanOffset = Packed.size(d) * lanes;
    message = arena.take((long) d * d);
    sigma = arena.take((long) d * d);
    scratch = arena.take((d + 4L) * d);
    shift = arena.take(d);
    pivots = arena.take(d);
    determinant = new RunningLogDeterminant(arena, d);
  }

  /** Starts a chain that has nothing behind it. */
  void reset() {
    behindTurns = 0;
    arena.clear(message, d * d);
    arena.clear(shift, d);
    determinant.reset(lanes);
  }

  /**
   * Σ̃ = (Ψ − U)⁻¹ and μ̃ = Σ̃(v + u), in place of the step loaded at {@code at}.
   *
   * @param state the state in lane 0, and {@code spacing} that between lanes, for the error
   */
  void condition(int at, int state, int spacing) {
    double[] w = arena.memory();

    if (behindTurns > 0) {
      arithmetic.invertPaired(w, d, at, behindTurns, behind, pivots, scratch);
    } else {
      arithmetic.invert(w, d, at, message, pivots, scratch);
    }
    arithmetic.add(w, d, at + meanOffset, shift);
    arithmetic.applyPacked(w, d, at, shift, at + meanOffset);
    int failed = determinant.multiply(pivots);
    if (failed >= 0) {
      throw new NotPositiveDefiniteException(state + failed * spacing);
    }
  }

  /** Unpacks the Σ̃ that is stored at {@code at}, and returns where it lies until the next call. */
  int square(int at) {
    arithmetic.unpack(arena.memory(), d, at, sigma);
    return sigma;
  }

  /** U = BᵀΣ̃B and u = Bᵀμ̃, for a square Σ̃ and the step that was just stored at {@code at}. */
  void predict(int coupling, int square, int at) {
    behindTurns = 0;
    double[] w = arena.memory();
    int ld = d * lanes;
    arithmetic.multiply(w, d, d, d, square, ld, coupling, ld, scratch, ld, false);
    arithmetic.multiplyLower(w, d, coupling, scratch, message, false);
    arithmetic.apply(w, d, coupling, at + meanOffset, shift, false);
  }

  /** The same for a paired B. The step must stay in place until the next is conditioned. */
  void predictPaired(int turns, int at) {
    behindTurns = turns;
    behind = at;
    arithmetic.turn(arena.memory(), d, turns, at + meanOffset, shift);
  }

  /**
   * Takes some steps whose Σ̃ is the last {@link #square}, and whose B is that of an earlier step,
   * so that only μ̃ and u change.
   */
  void carryMeans(BlockSource source, int settled, int at, int steps) {
    double[] w = arena.memory();
    int turns = source.turns(settled);
    int coupling = source.coupling(settled, false);
    for (int i = 0, mean = at + meanOffset; i < steps; i++, mean += source.stride) {
      arithmetic.add(w, d, mean, shift);
      arithmetic.apply(w, d, sigma, shift, mean, false);
      if (turns > 0) {
        arithmetic.turn(w, d, turns, mean, shift);
      } else {
        arithmetic.apply(w, d, coupling, mean, shift, false);
      }
      determinant.multiply(pivots);
    }
  }

  /** Returns the sum of a lane's pivot log-determinants since {@link #reset}. */
  double logDeterminant(int lane) {
    return determinant.of(lane);
  }
}
