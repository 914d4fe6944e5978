package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Register tiles for C = AᵀB, lane by lane.
 *
 * <p>A tile's operands are adjacent, so C2 folds their range checks into a few. Five rows by two
 * columns is the largest that fits the 16 registers of AVX2. An odd last column has a tile of its
 * own, or is computed twice; it is never masked.
 */
final class VectorProducts {
  private VectorProducts() {}

  /** Covers the m rows with strips of five, four and two. */
  static void product(
      double[] w,
      int m,
      int n,
      int k,
      int ao,
      int lda,
      int bo,
      int ldb,
      int co,
      int ldc,
      boolean add,
      boolean lower) {
    if (m == 3 && n == 3 && k == 3) {
      VectorThrees.product(w, ao, lda, bo, ldb, co, ldc, add);
      return;
    }
    int i = 0;
    while (i < m) {
      int left = m - i;
      int rows = left < 4 || left == 6 ? Math.min(left, 2) : left % 4 == 0 && left < 20 ? 4 : 5;
      int columns = lower ? i + rows : n;
      int p = ao + i * L;
      int q = co + i * ldc;
      if (rows == 5) {
        int even = columns & -2;
        fiveRows(w, even, k, p, lda, bo, ldb, q, ldc, add);
        if (even < columns) {
          fiveByOne(w, 1, k, p, lda, bo + even * L, ldb, q + even * L, ldc, add);
        }
      } else if (rows == 4) {
        fourRows(w, columns, k, p, lda, bo, ldb, q, ldc, add);
      } else {
        twoRows(w, rows - 1, columns, k, p, lda, bo, ldb, q, ldc, add);
      }
      i += rows;
    }
  }

  /** For an even n. */
  private static void fiveRows(
      double[] w, int n, int k, int ao, int lda, int bo, int ldb, int co, int ldc, boolean add) {
    for (int j = 0; j < n; j += 2) {
      DoubleVector s00 = broadcast(S, 0), s01 = s00, s10 = s00, s11 = s00, s20 = s00;
      DoubleVector s21 = s00, s30 = s00, s31 = s00, s40 = s00, s41 = s00;
      for (int p = ao, q = bo + j * L, end = ao + k * lda; p < end; p += lda, q += ldb) {
        DoubleVector b0 = fromArray(S, w, q);
        DoubleVector b1 = fromArray(S, w, q + L);
        DoubleVector x = fromArray(S, w, p);
        s00 = FUSED ? x.fma(b0, s00) : x.mul(b0).add(s00);
        s01 = FUSED ? x.fma(b1, s01) : x.mul(b1).add(s01);
        x = fromArray(S, w, p + L);
        s10 = FUSED ? x.fma(b0, s10) : x.mul(b0).add(s10);
        s11 = FUSED ? x.fma(b1, s11) : x.mul(b1).add(s11);
        x = fromArray(S, w, p + 2 * L);
        s20 = FUSED ? x.fma(b0, s20) : x.mul(b0).add(s20);
        s21 = FUSED ? x.fma(b1, s21) : x.mul(b1).add(s21);
        x = fromArray(S, w, p + 3 * L);
        s30 = FUSED ? x.fma(b0, s30) : x.mul(b0).add(s30);
        s31 = FUSED ? x.fma(b1, s31) : x.mul(b1).add(s31);
        x = fromArray(S, w, p + 4 * L);
        s40 = FUSED ? x.fma(b0, s40) : x.mul(b0).add(s40);
        s41 = FUSED ? x.fma(b1, s41) : x.mul(b1).add(s41);
      }
      int r0 = co + j * L, r1 = r0 + ldc, r2 = r1 + ldc, r3 = r2 + ldc, r4 = r3 + ldc;
      if (add) {
        s00 = s00.add(fromArray(S, w, r0));
        s01 = s01.add(fromArray(S, w, r0 + L));
        s10 = s10.add(fromArray(S, w, r1));
        s11 = s11.add(fromArray(S, w, r1 + L));
        s20 = s20.add(fromArray(S, w, r2));
        s21 = s21.add(fromArray(S, w, r2 + L));
        s30 = s30.add(fromArray(S, w, r3));
        s31 = s31.add(fromArray(S, w, r3 + L));
        s40 = s40.add(fromArray(S, w, r4));
        s41 = s41.add(fromArray(S, w, r4 + L));
      }
      s00.intoArray(w, r0);
      s01.intoArray(w, r0 + L);
      s10.intoArray(w, r1);
      s11.intoArray(w, r1 + L);
      s20.intoArray(w, r2);
      s21.intoArray(w, r2 + L);
      s30.intoArray(w, r3);
      s31.intoArray(w, r3 + L);
      s40.intoArray(w, r4);
      s41.intoArray(w, r4 + L);
    }
  }

  /** Some strips of five rows, in one column. */
  private static void fiveByOne(
      double[] w, int strips, int k, int a, int lda, int bo, int ldb, int c, int ldc, boolean add) {
    for (int ao = a, co = c; ao != a + strips * 5 * L; ao += 5 * L, co += 5 * ldc) {
      DoubleVector s0 = broadcast(S, 0), s1 = s0, s2 = s0, s3 = s0, s4 = s0;
      for (int p = ao, q = bo, end = ao + k * lda; p < end; p += lda, q += ldb) {
        DoubleVector b = fromArray(S, w, q);
        DoubleVector x = fromArray(S, w, p);
        s0 = FUSED ? x.fma(b, s0) : x.mul(b).add(s0);
        x = fromArray(S, w, p + 4 * L);
        s4 = FUSED ? x.fma(b, s4) : x.mul(b).add(s4);
        x = fromArray(S, w, p + L);
        s1 = FUSED ? x.fma(b, s1) : x.mul(b).add(s1);
        x = fromArray(S, w, p + 2 * L);
        s2 = FUSED ? x.fma(b, s2) : x.mul(b).add(s2);
        x = fromArray(S, w, p + 3 * L);
        s3 = FUSED ? x.fma(b, s3) : x.mul(b).add(s3);
      }
      int r1 = co + ldc, r2 = r1 + ldc, r3 = r2 + ldc, r4 = r3 + ldc;
      if (add) {
        s0 = s0.add(fromArray(S, w, co));
        s1 = s1.add(fromArray(S, w, r1));
        s2 = s2.add(fromArray(S, w, r2));
        s3 = s3.add(fromArray(S, w, r3));
        s4 = s4.add(fromArray(S, w, r4));
      }
      s0.intoArray(w, co);
      s1.intoArray(w, r1);
      s2.intoArray(w, r2);
      s3.intoArray(w, r3);
      s4.intoArray(w, r4);
    }
  }

  private static void fourRows(
      double[] w, int n, int k, int ao, int lda, int bo, int ldb, int co, int ldc, boolean add) {
    for (int j = 0; j < n; j += 2) {
      int next = Math.min(n - 1 - j, 1) * L;
      DoubleVector s00 = broadcast(S, 0), s01 = s00, s10 = s00, s11 = s00;
      DoubleVector s20 = s00, s21 = s00, s30 = s00, s31 = s00;
      for (int p = ao, q = bo + j * L, end = ao + k * lda; p < end; p += lda, q += ldb) {
        DoubleVector b0 = fromArray(S, w, q);
        DoubleVector b1 = fromArray(S, w, q + next);
        DoubleVector x = fromArray(S, w, p);
        s00 = FUSED ? x.fma(b0, s00) : x.mul(b0).add(s00);
        s01 = FUSED ? x.fma(b1, s01) : x.mul(b1).add(s01);
        x = fromArray(S, w, p + L);
        s10 = FUSED ? x.fma(b0, s10) : x.mul(b0).add(s10);
        s11 = FUSED ? x.fma(b1, s11) : x.mul(b1).add(s11);
        x = fromArray(S, w, p + 2 * L);
        s20 = FUSED ? x.fma(b0, s20) : x.mul(b0).add(s20);
        s21 = FUSED ? x.fma(b1, s21) : x.mul(b1).add(s21);
        x = fromArray(S, w, p + 3 * L);
        s30 = FUSED ? x.fma(b0, s30) : x.mul(b0).add(s30);
        s31 = FUSED ? x.fma(b1, s31) : x.mul(b1).add(s31);
      }
      int r0 = co + j * L, r1 = r0 + ldc, r2 = r1 + ldc, r3 = r2 + ldc;
      if (add) {
        s00 = s00.add(fromArray(S, w, r0));
        s01 = s01.add(fromArray(S, w, r0 + next));
        s10 = s10.add(fromArray(S, w, r1));
        s11 = s11.add(fromArray(S, w, r1 + next));
        s20 = s20.add(fromArray(S, w, r2));
        s21 = s21.add(fromArray(S, w, r2 + next));
        s30 = s30.add(fromArray(S, w, r3));
        s31 = s31.add(fromArray(S, w, r3 + next));
      }
      s00.intoArray(w, r0);
      s01.intoArray(w, r0 + next);
      s10.intoArray(w, r1);
      s11.intoArray(w, r1 + next);
      s20.intoArray(w, r2);
      s21.intoArray(w, r2 + next);
      s30.intoArray(w, r3);
      s31.intoArray(w, r3 + next);
    }
  }

  /** Two rows if {@code second} is 1, and one row twice if it is 0. */
  private static void twoRows(
      double[] w,
      int second,
      int n,
      int k,
      int ao,
      int lda,
      int bo,
      int ldb,
      int co,
      int ldc,
      boolean add) {
    for (int j = 0; j < n; j += 2) {
      int next = Math.min(n - 1 - j, 1) * L;
      DoubleVector s00 = broadcast(S, 0), s01 = s00, s10 = s00, s11 = s00;
      for (int p = ao, q = bo + j * L, end = ao + k * lda; p < end; p += lda, q += ldb) {
        DoubleVector b0 = fromArray(S, w, q);
        DoubleVector b1 = fromArray(S, w, q + next);
        DoubleVector x = fromArray(S, w, p);
        s00 = FUSED ? x.fma(b0, s00) : x.mul(b0).add(s00);
        s01 = FUSED ? x.fma(b1, s01) : x.mul(b1).add(s01);
        x = fromArray(S, w, p + second * L);
        s10 = FUSED ? x.fma(b0, s10) : x.mul(b0).add(s10);
        s11 = FUSED ? x.fma(b1, s11) : x.mul(b1).add(s11);
      }
      int r0 = co + j * L, r1 = r0 + second * ldc;
      if (add) {
        s00 = s00.add(fromArray(S, w, r0));
        s01 = s01.add(fromArray(S, w, r0 + next));
        s10 = s10.add(fromArray(S, w, r1));
        s11 = s11.add(fromArray(S, w, r1 + next));
      }
      s00.intoArray(w, r0);
      s01.intoArray(w, r0 + next);
      s10.intoArray(w, r1);
      s11.intoArray(w, r1 + next);
    }
  }

  /** y = Aᵀx or y += Aᵀx. */
  static void apply(double[] w, int d, int ao, int xo, int yo, boolean add) {
    fiveByOne(w, d / 5, d, ao, d * L, xo, L, yo, L, add);
    applyInPairs(w, d, d / 5 * 5 * L, ao, xo, yo, add);
  }

  private static void applyInPairs(
      double[] w, int d, int from, int ao, int xo, int yo, boolean add) {
    int ld = d * L;
    for (int i = from; i < ld; i += 2 * L) {
      int next = Math.min(ld - L - i, L);
      DoubleVector s0 = broadcast(S, 0), s1 = s0;
      for (int p = ao + i, q = xo, end = ao + d * ld; p < end; p += ld, q += L) {
        DoubleVector v = fromArray(S, w, q);
        DoubleVector x = fromArray(S, w, p);
        s0 = FUSED ? x.fma(v, s0) : x.mul(v).add(s0);
        x = fromArray(S, w, p + next);
        s1 = FUSED ? x.fma(v, s1) : x.mul(v).add(s1);
      }
      if (add) {
        s0 = s0.add(fromArray(S, w, yo + i));
        s1 = s1.add(fromArray(S, w, yo + i + next));
      }
      s0.intoArray(w, yo + i);
      s1.intoArray(w, yo + i + next);
    }
  }
}
