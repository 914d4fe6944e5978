package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.DIV;
import static jdk.incubator.vector.VectorOperators.NEG;

import fastlssm.kernels.internal.memory.Packed;
import jdk.incubator.vector.DoubleVector;

/**
 * Inverts a packed positive definite block in each lane, by the sweep operator.
 *
 * <p>A sweep is bound by its stores, so pivots are swept two at a time: the second column is
 * brought up to date on its own, and one pass over the block applies both updates.
 */
final class VectorInverse {
  /** The scratch holds, for each row: both columns' entries, then both over their pivots. */
  private static final int ROW = 4 * L;

  private VectorInverse() {}

  /** Sweeps U − Ψ on each pivot in turn, which leaves (Ψ − U)⁻¹. */
  static void invert(double[] w, int d, int a, int u, int pivots, int columns) {
    subtract(w, 0, d, u, a);
    sweep(w, d, a, pivots, columns);
  }

  /** The same for U = BᵀΣB, which is never stored. */
  static void invertPaired(
      double[] w, int d, int a, int turns, int sigma, int pivots, int columns) {
    VectorPairs.subtractFromTurned(w, d / 2, turns, sigma, a - sigma);
    if (d % 2 == 1) {
      VectorPairs.turn(w, d, turns, sigma + Packed.size(d - 1) * L, columns + (d - 1) * d * L, L);
      subtract(w, d - 1, d, columns, a);
    }
    sweep(w, d, a, pivots, columns);
  }

  private static void sweep(double[] w, int d, int a, int pivots, int columns) {
    for (int k = 0; k < d; k += 2) {
      if (k == d - 1) {
        takeLast(w, d, a, columns, pivots);
      } else {
        takeTwo(w, d, k, a, columns, pivots);
      }
      updatePairs(w, d & -2, a, columns);
      if (d % 2 == 1) {
        updateRow(w, a + Packed.size(d - 1) * L, columns, columns + (d - 1) * ROW);
      }
    }
  }

  private static void subtract(double[] w, int firstRow, int d, int u, int a) {
    for (int i = firstRow, p = Packed.size(i) * L; i < d; i++) {
      for (int q = u + i * d * L, end = q + i * L + L; q != end; q += L, p += L) {
        fromArray(S, w, q).sub(fromArray(S, w, a + p)).intoArray(w, a + p);
      }
    }
  }

  /**
   * Moves columns k and k + 1 out. Zeros are left in their place, and rows k and k + 1 of the copy
   * are set so that the update also writes the swept columns.
   */
  private static void takeTwo(double[] w, int d, int k, int a, int columns, int pivots) {
    int upper = a + Packed.size(k) * L;
    int lower = upper + (k + 1) * L;
    DoubleVector zero = broadcast(S, 0);
    DoubleVector one = broadcast(S, 1);
    DoubleVector between = fromArray(S, w, lower + k * L);
    DoubleVector pivot = fromArray(S, w, upper + k * L).lanewise(NEG);
    pivot.intoArray(w, pivots + k * L);
    DoubleVector first = one.lanewise(DIV, pivot);
    DoubleVector ratio = between.mul(first);
    pivot =
        (FUSED
                ? ratio.fma(between, fromArray(S, w, lower + k * L + L))
                : ratio.mul(between).add(fromArray(S, w, lower + k * L + L)))
            .lanewise(NEG);
    pivot.intoArray(w, pivots + k * L + L);
    DoubleVector second = one.lanewise(DIV, pivot);
    one.intoArray(w, upper + k * L);
    zero.intoArray(w, lower + k * L);
    one.intoArray(w, lower + k * L + L);
    int to = columns;
    for (int p = upper, q = lower; p != lower; p += L, q += L, to += ROW) {
      DoubleVector x = fromArray(S, w, p), y = ratio.mul(x).add(fromArray(S, w, q));
      zero.intoArray(w, p);
      zero.intoArray(w, q);
      x.intoArray(w, to);
      y.mul(second).intoArray(w, to + 3 * L);
      y.intoArray(w, to + L);
      x.mul(first).intoArray(w, to + 2 * L);
    }
    for (int p = lower + k * L, length = (k + 2) * L;
        to != columns + d * ROW;
        p += length, length += L, to += ROW) {
      DoubleVector x = fromArray(S, w, p), y = ratio.mul(x).add(fromArray(S, w, p + L));
      zero.intoArray(w, p);
      zero.intoArray(w, p + L);
      x.intoArray(w, to);
      y.mul(second).intoArray(w, to + 3 * L);
      y.intoArray(w, to + L);
      x.mul(first).intoArray(w, to + 2 * L);
    }
  }

  /** The same for the last column of an odd block, with zeros for its partner. */
  private static void takeLast(double[] w, int d, int a, int columns, int pivots) {
    int row = a + Packed.size(d - 1) * L;
    int last = (d - 1) * L;
    DoubleVector zero = broadcast(S, 0);
    DoubleVector pivot = fromArray(S, w, row + last).lanewise(NEG);
    pivot.intoArray(w, pivots + last);
    DoubleVector reciprocal = broadcast(S, 1).lanewise(DIV, pivot);
    broadcast(S, 1).intoArray(w, row + last);
    for (int p = row, to = columns; p != row + last + L; p += L, to += ROW) {
      DoubleVector x = fromArray(S, w, p);
      zero.intoArray(w, p);
      x.intoArray(w, to);
      zero.intoArray(w, to + L);
      x.mul(reciprocal).intoArray(w, to + 2 * L);
      zero.intoArray(w, to + 3 * L);
    }
  }

  /** Updates an even number of rows, in tiles of 2 × 2. */
  private static void updatePairs(double[] w, int rows, int a, int columns) {
    for (int row = columns, p = a, length = L;
        row != columns + rows * ROW;
        row += 2 * ROW, p += length + 2 * L, length += 2 * L) {
      DoubleVector x0 = fromArray(S, w, row + 2 * L), y1 = fromArray(S, w, row + ROW + 3 * L);
      DoubleVector y0 = fromArray(S, w, row + 3 * L), x1 = fromArray(S, w, row + ROW + 2 * L);
      for (int q = columns; q != row; q += 2 * ROW, p += 2 * L) {
        DoubleVector u0 = fromArray(S, w, q),
            v1 = fromArray(S, w, q + ROW + L),
            v0 = fromArray(S, w, q + L),
            u1 = fromArray(S, w, q + ROW);
        int below = p + length;
        DoubleVector s00 = fromArray(S, w, p),
            s01 = fromArray(S, w, p + L),
            s10 = fromArray(S, w, below),
            s11 = fromArray(S, w, below + L);
        s00 = FUSED ? y0.fma(v0, x0.fma(u0, s00)) : y0.mul(v0).add(x0.mul(u0).add(s00));
        s01 = FUSED ? y0.fma(v1, x0.fma(u1, s01)) : y0.mul(v1).add(x0.mul(u1).add(s01));
        s10 = FUSED ? y1.fma(v0, x1.fma(u0, s10)) : y1.mul(v0).add(x1.mul(u0).add(s10));
        s11 = FUSED ? y1.fma(v1, x1.fma(u1, s11)) : y1.mul(v1).add(x1.mul(u1).add(s11));
        s00.intoArray(w, p);
        s01.intoArray(w, p + L);
        s10.intoArray(w, below);
        s11.intoArray(w, below + L);
      }
      DoubleVector u0 = fromArray(S, w, row),
          v1 = fromArray(S, w, row + ROW + L),
          v0 = fromArray(S, w, row + L),
          u1 = fromArray(S, w, row + ROW);
      int below = p + length;
      DoubleVector s00 = fromArray(S, w, p),
          s10 = fromArray(S, w, below),
          s11 = fromArray(S, w, below + L);
      s00 = FUSED ? y0.fma(v0, x0.fma(u0, s00)) : y0.mul(v0).add(x0.mul(u0).add(s00));
      s10 = FUSED ? y1.fma(v0, x1.fma(u0, s10)) : y1.mul(v0).add(x1.mul(u0).add(s10));
      s11 = FUSED ? y1.fma(v1, x1.fma(u1, s11)) : y1.mul(v1).add(x1.mul(u1).add(s11));
      s00.intoArray(w, p);
      s10.intoArray(w, below);
      s11.intoArray(w, below + L);
    }
  }

  private static void updateRow(double[] w, int a, int columns, int row) {
    DoubleVector first = fromArray(S, w, row + 2 * L);
    DoubleVector second = fromArray(S, w, row + 3 * L);
    for (int q = columns, p = a; q != row + ROW; q += ROW, p += L) {
      DoubleVector u = fromArray(S, w, q), v = fromArray(S, w, q + L), s = fromArray(S, w, p);
      s = FUSED ? second.fma(v, first.fma(u, s)) : second.mul(v).add(first.mul(u).add(s));
      s.intoArray(w, p);
    }
  }
}
