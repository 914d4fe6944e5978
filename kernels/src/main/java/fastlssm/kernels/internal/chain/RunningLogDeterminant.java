package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import java.util.Arrays;

/**
 * The log-determinant of a factorisation in each lane, taken in as its pivots appear. A logarithm
 * for every pivot is slow, so the pivots are multiplied, and the product moves into a sum of
 * logarithms only when it nears the range of a double.
 */
public final class RunningLogDeterminant {
  private final Arena arena;
  private final int d;
  private final int lanes;
  private final int product;
  private final double[] logs;
  private int used;

  /** Reserves its element of the arena, for d pivots at a time. */
  public RunningLogDeterminant(Arena arena, int d) {
    this.arena = arena;
    this.d = d;
    lanes = arena.lanes;
    product = arena.take(1);
    // Longer than needed, so that no two threads write to one cache line.
    logs = new double[lanes + 16];
  }

  /** Starts again from a determinant of 1, and heeds only the first {@code used} lanes. */
  public void reset(int used) {
    this.used = used;
    Arrays.fill(arena.memory(), product, product + lanes, 1);
    Arrays.fill(logs, 0, lanes, 0);
  }

  /**
   * Takes in d pivots, and returns the first lane with one that is not positive and finite, or −1.
   */
  int multiply(int pivots) {
    double[] w = arena.memory();
    return arena.arithmetic.multiplyPivots(w, d, pivots, product) ? -1 : takeLogarithms(w, pivots);
  }

  private int takeLogarithms(double[] w, int pivots) {
    for (int lane = 0; lane < used; lane++) {
      double running = w[product + lane];
      double exponent = 0;
      for (int p = pivots + lane, end = p + d * lanes; p != end; p += lanes) {
        if (!(w[p] >= Double.MIN_NORMAL && w[p] <= Double.MAX_VALUE)) {
          return lane;
        }
        double next = running * w[p];
        if (next > Arithmetic.TINY && next < 1 / Arithmetic.TINY) {
          running = next;
        } else {
          exponent += Math.log(w[p]);
        }
      }
      logs[lane] += exponent + Math.log(running);
    }
    Arrays.fill(w, product, product + lanes, 1);
    return -1;
  }

  /** Returns one lane's log-determinant. */
  double of(int lane) {
    return logs[lane] + Math.log(arena.memory()[product + lane]);
  }

  /** Returns the sum over the lanes in use. */
  public double sum() {
    double sum = 0;
    for (int lane = 0; lane < used; lane++) {
      sum += of(lane);
    }
    return sum;
  }
}
