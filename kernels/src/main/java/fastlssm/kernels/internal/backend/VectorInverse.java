package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.all;
import static fastlssm.kernels.internal.backend.Simd.fma;
import static fastlssm.kernels.internal.backend.Simd.load;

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
    subtract(w, d, u, a);
    for (int k = 0; k + 1 < d; k += 2) {
      takeTwo(w, d, k, a, columns, pivots);
      update(w, d, a, columns);
    }
    if (d % 2 == 1) {
      takeLast(w, d, a, columns, pivots);
      update(w, d, a, columns);
    }
  }

  private static void subtract(double[] w, int d, int u, int a) {
    for (int i = 0, p = 0; i < d; i++) {
      for (int q = u + i * d * L, end = q + i * L + L; q != end; q += L, p += L) {
        load(w, q).sub(load(w, a + p)).intoArray(w, a + p);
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
    DoubleVector zero = all(0);
    DoubleVector one = all(1);
    DoubleVector between = load(w, lower + k * L);
    DoubleVector pivot = load(w, upper + k * L).neg();
    pivot.intoArray(w, pivots + k * L);
    DoubleVector first = one.div(pivot);
    DoubleVector ratio = between.mul(first);
    pivot = fma(ratio, between, load(w, lower + k * L + L)).neg();
    pivot.intoArray(w, pivots + k * L + L);
    DoubleVector second = one.div(pivot);
    one.intoArray(w, upper + k * L);
    zero.intoArray(w, lower + k * L);
    one.intoArray(w, lower + k * L + L);
    for (int i = 0, p = upper, q = lower, to = columns; i != d; i++, to += ROW) {
      DoubleVector x = load(w, p);
      DoubleVector y = fma(ratio, x, load(w, q));
      zero.intoArray(w, p);
      zero.intoArray(w, q);
      x.intoArray(w, to);
      y.mul(second).intoArray(w, to + 3 * L);
      y.intoArray(w, to + L);
      x.mul(first).intoArray(w, to + 2 * L);
      p += i < k ? L : (i + 1) * L;
      q += i <= k ? L : (i + 1) * L;
    }
  }

  /** The same for the last column of an odd block, with zeros for its partner. */
  private static void takeLast(double[] w, int d, int a, int columns, int pivots) {
    int row = a + Packed.size(d - 1) * L;
    int last = (d - 1) * L;
    DoubleVector zero = all(0);
    DoubleVector pivot = load(w, row + last).neg();
    pivot.intoArray(w, pivots + last);
    DoubleVector reciprocal = all(1).div(pivot);
    all(1).intoArray(w, row + last);
    for (int p = row, to = columns; p != row + last + L; p += L, to += ROW) {
      DoubleVector x = load(w, p);
      zero.intoArray(w, p);
      x.intoArray(w, to);
      zero.intoArray(w, to + L);
      x.mul(reciprocal).intoArray(w, to + 2 * L);
      zero.intoArray(w, to + 3 * L);
    }
  }

  private static void update(double[] w, int d, int a, int columns) {
    updatePairs(w, d & -2, a, columns);
    if (d % 2 == 1) {
      updateRow(w, a + Packed.size(d - 1) * L, columns, columns + (d - 1) * ROW);
    }
  }

  /** Updates an even number of rows, in tiles of 2 × 2. */
  private static void updatePairs(double[] w, int rows, int a, int columns) {
    for (int row = columns, p = a, length = L;
        row != columns + rows * ROW;
        row += 2 * ROW, p += length + 2 * L, length += 2 * L) {
      DoubleVector x0 = load(w, row + 2 * L), y1 = load(w, row + ROW + 3 * L);
      DoubleVector y0 = load(w, row + 3 * L), x1 = load(w, row + ROW + 2 * L);
      for (int q = columns; q != row; q += 2 * ROW, p += 2 * L) {
        DoubleVector u0 = load(w, q),
            v1 = load(w, q + ROW + L),
            v0 = load(w, q + L),
            u1 = load(w, q + ROW);
        int below = p + length;
        DoubleVector s00 = fma(y0, v0, fma(x0, u0, load(w, p)));
        DoubleVector s01 = fma(y0, v1, fma(x0, u1, load(w, p + L)));
        DoubleVector s10 = fma(y1, v0, fma(x1, u0, load(w, below)));
        DoubleVector s11 = fma(y1, v1, fma(x1, u1, load(w, below + L)));

        s00.intoArray(w, p);
        s01.intoArray(w, p + L);
        s10.intoArray(w, below);
        s11.intoArray(w, below + L);
      }
      DoubleVector u = load(w, row), v = load(w, row + L);
      fma(y0, v, fma(x0, u, load(w, p))).intoArray(w, p);
      int corner = p + length + L;
      fma(y1, v, fma(x1, u, load(w, corner - L))).intoArray(w, corner - L);
      fma(y1, load(w, row + ROW + L), fma(x1, load(w, row + ROW), load(w, corner)))
          .intoArray(w, corner);
    }
  }

  private static void updateRow(double[] w, int a, int columns, int row) {
    DoubleVector first = load(w, row + 2 * L);
    DoubleVector second = load(w, row + 3 * L);
    for (int q = columns, p = a; q != row + ROW; q += ROW, p += L) {
      fma(second, load(w, q + L), fma(first, load(w, q), load(w, p))).intoArray(w, p);
    }
  }
}
