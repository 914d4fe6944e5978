package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import java.util.function.IntFunction;

/** Operations on the square d × d blocks of one arena. */
public final class BlockAlgebra {
  /** A block that stays zero. */
  public final int zero;

  /** The operand and the result of {@link #invert}, packed. */
  public final int packed;

  private final Arena arena;
  private final Arithmetic arithmetic;
  private final IntFunction<ArithmeticException> failure;
  private final int d;
  private final int lanes;
  private final int row;
  private final int pivots;
  private final int scratch;

  /** Reserves its scratch space. {@code failure} makes the error for a bad pivot at a step. */
  public BlockAlgebra(Arena arena, int d, IntFunction<ArithmeticException> failure) {
    this.arena = arena;
    arithmetic = arena.arithmetic;
    this.failure = failure;
    this.d = d;
    lanes = arithmetic.lanes();
    row = d * lanes;
    zero = block();
    packed = arena.take(Packed.size(d));
    pivots = arena.take(d);
    scratch = arena.take((long) d * d + 4L * d);
  }

  /** Reserves a block. */
  public int block() {
    return arena.take((long) d * d);
  }

  /** Opens the arena, with a margin: netlib refuses a block that ends near the array's end. */
  public void open() {
    block();
    arena.open();
  }

  /** Writes the same numbers into every lane. */
  public void broadcast(double[] plain, int to) {
    for (int lane = 0; lane < lanes; lane++) {
      Lanes.put(lanes, plain.length, plain, 0, arena.memory(), to + lane);
    }
  }

  /** Copies a block. */
  public void copy(int from, int to) {
    arena.copy(from, to, d * d);
  }

  /** Y += X. */
  public void add(int x, int y) {
    arithmetic.add(arena.memory(), d * d, x, y);
  }

  /** C = AᵀB. */
  public void product(int a, int b, int c) {
    arithmetic.multiply(arena.memory(), d, d, d, a, row, b, row, c, row, false);
  }

  /** C += AᵀB. */
  public void addProduct(int a, int b, int c) {
    arithmetic.multiply(arena.memory(), d, d, d, a, row, b, row, c, row, true);
  }

  /** C = AᵀB or C += AᵀB, in the lower triangle. */
  public void lower(int a, int b, int c, boolean add) {
    arithmetic.multiplyLower(arena.memory(), d, a, b, c, add);
  }

  /** C = AᵀB or C += AᵀB, for a result that is symmetric. */
  public void symmetric(int a, int b, int c, boolean add) {
    lower(a, b, c, add);
    arithmetic.mirror(arena.memory(), d, c);
  }

  /** y = Aᵀx or y += Aᵀx. */
  public void apply(int a, int x, int y, boolean add) {
    arithmetic.apply(arena.memory(), d, a, x, y, add);
  }

  /** Returns the sum of a block's traces over the first {@code count} lanes. */
  public double trace(int square, int count) {
    double sum = 0;
    for (int lane = 0; lane < count; lane++) {
      for (int i = 0; i < d; i++) {
        sum += arena.memory()[square + i * (row + lanes) + lane];
      }
    }
    return sum;
  }

  /** Packs the lower triangle of a block. */
  public void pack(int square, int to) {
    arithmetic.secondMoment(arena.memory(), d, square, zero, to, false);
  }

  /** Expands a packed symmetric matrix into a block. */
  public void unpack(int from, int square) {
    arithmetic.unpack(arena.memory(), d, from, square);
  }

  /**
   * Replaces {@link #packed} with the inverse of itself less the lower triangle of {@code minus},
   * and writes it to {@code out} as a square.
   *
   * @param determinant takes in the determinant of the matrix that is inverted
   */
  public void invert(int minus, int out, RunningLogDeterminant determinant, int step) {
    arithmetic.invert(arena.memory(), d, packed, minus, pivots, scratch);
    if (determinant.multiply(pivots) >= 0) {
      throw failure.apply(step);
    }
    unpack(packed, out);
  }

  /** Out = (−minus)⁻¹. */
  public void invertNegated(int minus, int out, RunningLogDeterminant determinant, int step) {
    arena.copy(zero, packed, Packed.size(d));
    invert(minus, out, determinant, step);
  }
}
