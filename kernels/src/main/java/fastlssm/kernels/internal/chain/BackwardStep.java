package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;

/** One step of back-substitution and selected inversion in every lane. */
public final class BackwardStep {
  public final Arena arena;

  /** Σ[n,n] of the last step, square. Before the first, the caller puts Σ[n+1,n+1] here. */
  public int sigma;

  /** Σ[n+1,n+1] of the last step. The next step writes its Σ[n,n] here. */
  public int next;

  /** Σ[n+1,n] of the last step. */
  public final int cross;

  private final int d;
  private final int gain;

  BackwardStep(Arena arena, int d) {
    this.arena = arena;
    this.d = d;
    long size = (long) d * d;
    sigma = arena.take(size);
    next = arena.take(size);
    cross = arena.take(size);
    gain = arena.take(size);
  }

  /**
   * With G = Σ̃B: Σ[n+1,n] = Σ[n+1,n+1] Gᵀ, Σ[n,n] = Σ̃ + G Σ[n+1,n] and μ[n] = μ̃ + G μ[n+1].
   *
   * <p>B is the source's at a step. Σ̃ lies at {@code at}, μ̃ at {@code mean}, and μ[n+1] {@code
   * stride} further on. μ[n] replaces μ̃. G is computed again because reading it back from memory
   * would take longer.
   */
  void step(BlockSource source, int step, int at, int mean, int stride) {
    Arithmetic arithmetic = arena.arithmetic;
    double[] w = arena.memory();
    int ld = d * arena.lanes;

    int current = next;
    int turns = source.turns(step);
    if (turns > 0) {
      arithmetic.turnPacked(w, d, turns, at, gain);
    } else {
      arithmetic.unpack(w, d, at, current);
      arithmetic.multiply(
          w, d, d, d, source.coupling(step, false), ld, current, ld, gain, ld, false);
    }
    arithmetic.multiply(w, d, d, d, sigma, ld, gain, ld, cross, ld, false);
    arithmetic.multiplyLower(w, d, gain, cross, current, false);
    arithmetic.addMirrored(w, d, at, current);
    carryMean(mean, stride);
    next = sigma;
    sigma = current;
  }

  /** μ[n] = μ̃ + G μ[n+1], with the G of the last step. */
  void carryMean(int mean, int stride) {
    arena.arithmetic.apply(arena.memory(), d, gain, mean + stride, mean, true);
  }
}
