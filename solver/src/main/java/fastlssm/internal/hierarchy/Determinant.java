package fastlssm.internal.hierarchy;

import fastlssm.kernels.internal.backend.Arena;
import fastlssm.kernels.internal.backend.Arithmetic;
import java.util.Arrays;

/** A product of pivots in each lane, kept as product · exp(logs) since a logarithm is slow. */
public final class Determinant {
  private final Arena arena;
  private final Arithmetic arithmetic;
  private final int d;
  private final int lanes;
  private final int product;
  private int count;
  private double logs;

  /** Reserves its element, for d pivots at a time. */
  public Determinant(Arena arena, Arithmetic arithmetic, int d) {
    this.arena = arena;
    this.arithmetic = arithmetic;
    this.d = d;
    lanes = arithmetic.lanes();
    product = arena.take(1);
  }

  /** Starts again from 1, and heeds only the first {@code used} lanes. */
  public void reset(int used) {
    count = used;
    logs = 0;
    Arrays.fill(arena.memory(), product, product + lanes, 1);
  }

  /** Takes in d pivots, and returns whether all are positive and finite. */
  public boolean multiply(int pivots) {
    return arithmetic.multiplyPivots(arena.memory(), d, pivots, product) || takeLogarithms(pivots);
  }

  private boolean takeLogarithms(int pivots) {
    double[] w = arena.memory();
    logs = logarithm();
    Arrays.fill(w, product, product + lanes, 1);
    for (int lane = 0; lane < count; lane++) {
      for (int i = 0; i < d; i++) {
        double pivot = w[pivots + i * lanes + lane];
        if (!(pivot >= Double.MIN_NORMAL && pivot <= Double.MAX_VALUE)) {
          return false;
        }
        logs += Math.log(pivot);
      }
    }
    return true;
  }

  /** Returns the sum of the logarithms over the lanes in use. */
  public double logarithm() {
    double sum = logs;
    for (int lane = 0; lane < count; lane++) {
      sum += Math.log(arena.memory()[product + lane]);
    }
    return sum;
  }
}
