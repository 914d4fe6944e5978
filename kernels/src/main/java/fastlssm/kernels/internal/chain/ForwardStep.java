package fastlssm.kernels.internal.chain;

import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;

/** One step of block elimination in every lane, and the message that it passes on. */
final class ForwardStep {
  /** U = BᵀΣ̃B, lower triangle: what the states behind take from the next diagonal block. */
  final int message;

  /** u = Bᵀμ̃: what they add to the next right-hand side. */
  final int shift;

  /** Σ̃ of the last step, square. */
  final int sigma;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final int d;
  private final int lanes;
  private final int meanOffset;
  private final int scratch;
  private final int pivots;

  // The determinant is kept as product · exp(logs), since a logarithm for every pivot is slow.
  private final int product;
  private final double[] logs;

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
    product = arena.take(1);
    // Longer than needed, so that no two threads write to one cache line.
    logs = new double[lanes + 16];
  }

  /** Starts a chain that has nothing behind it. */
  void reset() {
    arena.clear(message, d * d);
    arena.clear(shift, d);
    Arrays.fill(arena.memory(), product, product + lanes, 1);
    Arrays.fill(logs, 0);
  }

  /**
   * Σ̃ = (Ψ − U)⁻¹ and μ̃ = Σ̃(v + u), in place of the step loaded at {@code at}.
   *
   * @param state the state in lane 0, and {@code spacing} that between lanes, for the error
   */
  void condition(int at, int state, int spacing) {
    double[] w = arena.memory();

    arithmetic.invert(w, d, at, message, pivots, scratch);
    arithmetic.unpack(w, d, at, sigma);
    arithmetic.add(w, d, at + meanOffset, shift);
    arithmetic.apply(w, d, sigma, shift, at + meanOffset, false);
    if (!arithmetic.multiplyPivots(w, d, pivots, product)) {
      takePivots(w, state, spacing);
    }
  }

  /** U = BᵀΣ̃B and u = Bᵀμ̃, for the step that was just stored at {@code at}. */
  void predict(int coupling, int at) {
    double[] w = arena.memory();
    int ld = d * lanes;
    arithmetic.multiply(w, d, d, d, sigma, ld, coupling, ld, scratch, ld, false);
    arithmetic.multiplyLower(w, d, coupling, scratch, message, false);
    arithmetic.apply(w, d, coupling, at + meanOffset, shift, false);
  }

  /** Returns the sum of a lane's pivot log-determinants since {@link #reset}. */
  double logDeterminant(int lane) {
    return logs[lane] + Math.log(arena.memory()[product + lane]);
  }

  /** Moves the product into the logarithms, and refuses a bad pivot. */
  private void takePivots(double[] w, int state, int spacing) {
    for (int lane = 0; lane < lanes; lane++) {
      double running = w[product + lane];
      double exponent = 0;
      for (int p = pivots + lane, end = p + d * lanes; p != end; p += lanes) {
        if (!(w[p] >= Double.MIN_NORMAL && w[p] <= Double.MAX_VALUE)) {
          throw new NotPositiveDefiniteException(state + lane * spacing);
        }
        double next = running * w[p];
        if (next > Arithmetic.TINY && next < 1 / Arithmetic.TINY) {
          running = next;
        } else {
          exponent += Math.log(w[p]);
        }
      }
      logs[lane] += exponent + Math.log(running);
      w[product + lane] = 1;
    }
  }
}
