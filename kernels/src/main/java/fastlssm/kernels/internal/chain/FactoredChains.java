package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.function.IntFunction;

/**
 * One block-tridiagonal precision in each lane. Its factors are kept, so that each further
 * right-hand side costs only matrix-vector products.
 */
public final class FactoredChains {
  /** Completes a diagonal block. */
  @FunctionalInterface
  public interface Diagonal {
    /** Writes Ψ[step,step], packed, given the part of it that all steps share, square. */
    void write(int step, int shared, int packed);
  }

  /** The lanes in use. The others hold numbers that nothing reads. */
  public final int count;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final IntFunction<ArithmeticException> failure;
  private final int m;
  private final int steps;
  private final int lanes;
  private final int row;
  private final int square;
  private final int first;
  private final int middle;
  private final int last;
  private final int coupling;
  private final int transposed;
  private final int message;
  private final int scratch;
  private final int packed;
  private final int pivots;
  private final RunningLogDeterminant determinant;

  /** Σ̃ₜ = (Ψ[t,t] − KᵀΣ̃ₜ₋₁K)⁻¹ for each step, square. */
  private final int factors;

  /**
   * Reserves {@code count} chains with blocks of size m. {@code failure} makes the error for a bad
   * pivot at a step.
   */
  public FactoredChains(
      Arena arena, int steps, int m, int count, IntFunction<ArithmeticException> failure) {
    this.arena = arena;
    this.failure = failure;
    this.m = m;
    this.count = count;
    arithmetic = arena.arithmetic;
    this.steps = steps;
    lanes = arena.lanes;
    row = m * lanes;
    square = m * row;
    long size = (long) m * m;
    first = arena.take(size);
    middle = arena.take(size);
    last = arena.take(size);
    coupling = arena.take(size);
    transposed = arena.take(size);
    message = arena.take(size);
    scratch = arena.take(size + 4L * m);
    packed = arena.take(Packed.size(m));
    pivots = arena.take(m);
    determinant = new RunningLogDeterminant(arena, m);
    factors = arena.take(size * steps);
  }

  /** Factorises, given each lane's shared blocks. */
  public void factorise(IntFunction<ChainBlocks> blocks, Diagonal diagonal) {
    double[] w = arena.memory();
    for (int lane = 0; lane < lanes; lane++) {
      load(w, lane, blocks.apply(Math.min(lane, count - 1)));
    }
    arena.clear(message, m * m);
    determinant.reset(count);
    for (int t = 0, at = factors; t < steps; t++, at += square) {
      diagonal.write(t, t == 0 ? first : t + 1 < steps ? middle : last, packed);
      arithmetic.invert(w, m, packed, message, pivots, scratch);
      if (determinant.multiply(pivots) >= 0) {
        throw failure.apply(t);
      }
      arithmetic.unpack(w, m, packed, at);
      arithmetic.multiply(w, m, m, m, at, row, coupling, row, scratch, row, false);
      arithmetic.multiplyLower(w, m, coupling, scratch, message, false);
    }
  }

  private void load(double[] w, int lane, ChainBlocks shared) {
    Lanes.put(lanes, m * m, shared.first(), 0, w, first + lane);
    Lanes.put(lanes, m * m, shared.middle(), 0, w, middle + lane);
    Lanes.put(lanes, m * m, shared.last(), 0, w, last + lane);
    Lanes.put(lanes, m * m, shared.coupling(), 0, w, coupling + lane);
    for (int p = 0; p < m * m; p++) {
      w[transposed + p * lanes + lane] = shared.coupling()[p % m * m + p / m];
    }
  }

  /** Returns Σ log det Ψ over the lanes in use. */
  public double logDeterminant() {
    return determinant.sum();
  }

  /** μ = Ψ⁻¹v, by vₜ₊₁ += KᵀΣ̃ₜvₜ forwards and μₜ = Σ̃ₜ(vₜ + Kμₜ₊₁) backwards. Overwrites v. */
  public void solve(int v, int mu) {
    double[] w = arena.memory();
    int end = (steps - 1) * row;
    int at = factors;
    for (int p = 0; p < end; p += row, at += square) {
      arithmetic.apply(w, m, at, v + p, scratch, false);
      arithmetic.apply(w, m, coupling, scratch, v + p + row, true);
    }
    for (int p = end; p > 0; p -= row, at -= square) {
      arithmetic.apply(w, m, at, v + p, mu + p, false);
      arithmetic.apply(w, m, transposed, mu + p, v + p - row, true);
    }
    arithmetic.apply(w, m, at, v, mu, false);
  }

  /**
   * With Σ = Ψ⁻¹ and G = Σ̃ₜK: Σ[t+1,t] = Σ[t+1,t+1] Gᵀ and Σ[t,t] = Σ̃ₜ + G Σ[t+1,t].
   *
   * @param diagonal receives every Σ[t,t], square
   * @param lagged receives the sum of the Σ[t+1,t]
   */
  public void invert(int diagonal, int lagged) {
    double[] w = arena.memory();
    int gain = scratch;
    int cross = message;
    arena.copy(factors, diagonal, steps * m * m);
    arena.clear(lagged, m * m);
    for (int at = diagonal + (steps - 2) * square; at >= diagonal; at -= square) {
      arithmetic.multiply(w, m, m, m, coupling, row, at, row, gain, row, false);
      arithmetic.multiply(w, m, m, m, at + square, row, gain, row, cross, row, false);
      arithmetic.multiplyLower(w, m, gain, cross, at, true);
      arithmetic.mirror(w, m, at);
      arithmetic.add(w, m * m, cross, lagged);
    }
  }
}
