package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NEG;

import fastlssm.kernels.internal.memory.Sizes;
import jdk.incubator.vector.DoubleVector;

/** Register tiles for products in which one factor is plain doubles, broadcast to all lanes. */
final class VectorSharedProducts {
  /** The columns in a tile of {@link #weighTwoSteps}. */
  static final int COLUMNS = 5;

  private VectorSharedProducts() {}

  /**
   * Two rows of Out = W T. Columns past the end are written first, onto the last one, which then
   * overwrites them.
   */
  static void weighTwoSteps(
      double[] w, int n, int k, int wo, int ldw, double[] table, int oo, int ldo) {
    int ldt = Sizes.roundUp(n, COLUMNS);
    for (int j = 0; j < n; j += COLUMNS) {
      DoubleVector s00 = broadcast(S, 0), s01 = s00, s02 = s00, s03 = s00, s04 = s00;
      DoubleVector s10 = s00, s11 = s00, s12 = s00, s13 = s00, s14 = s00;
      for (int p = j, q = wo, end = k * ldt; p < end; p += ldt, q += L) {
        DoubleVector w0 = fromArray(S, w, q);
        DoubleVector w1 = fromArray(S, w, q + ldw);
        DoubleVector t = broadcast(S, table[p]);
        s00 = FUSED ? t.fma(w0, s00) : t.mul(w0).add(s00);
        s10 = FUSED ? t.fma(w1, s10) : t.mul(w1).add(s10);
        t = broadcast(S, table[p + 1]);
        s01 = FUSED ? t.fma(w0, s01) : t.mul(w0).add(s01);
        s11 = FUSED ? t.fma(w1, s11) : t.mul(w1).add(s11);
        t = broadcast(S, table[p + 2]);
        s02 = FUSED ? t.fma(w0, s02) : t.mul(w0).add(s02);
        s12 = FUSED ? t.fma(w1, s12) : t.mul(w1).add(s12);
        t = broadcast(S, table[p + 3]);
        s03 = FUSED ? t.fma(w0, s03) : t.mul(w0).add(s03);
        s13 = FUSED ? t.fma(w1, s13) : t.mul(w1).add(s13);
        t = broadcast(S, table[p + 4]);
        s04 = FUSED ? t.fma(w0, s04) : t.mul(w0).add(s04);
        s14 = FUSED ? t.fma(w1, s14) : t.mul(w1).add(s14);
      }
      int last = oo + (n - 1) * L;
      int c0 = oo + j * L, c1 = Math.min(c0 + L, last), c2 = Math.min(c1 + L, last);
      int c3 = Math.min(c2 + L, last), c4 = Math.min(c3 + L, last);
      s04.intoArray(w, c4);
      s03.intoArray(w, c3);
      s02.intoArray(w, c2);
      s01.intoArray(w, c1);
      s00.intoArray(w, c0);
      s14.intoArray(w, c4 + ldo);
      s13.intoArray(w, c3 + ldo);
      s12.intoArray(w, c2 + ldo);
      s11.intoArray(w, c1 + ldo);
      s10.intoArray(w, c0 + ldo);
    }
  }

  /**
   * C = A B, four rows at a time, with vectors along the rows. Rows past the end repeat the last.
   */
  static void denseMultiply(int d, int ld, double[] a, double[] b, double[] c) {
    int last = (d - 1) * ld;
    for (int r0 = 0; r0 < d * ld; r0 += 4 * ld) {
      int r1 = Math.min(r0 + ld, last);
      int r2 = Math.min(r1 + ld, last);
      int r3 = Math.min(r2 + ld, last);
      for (int j = 0; j < ld; j += L) {
        DoubleVector s0 = broadcast(S, 0), s1 = s0, s2 = s0, s3 = s0;
        for (int k = 0, q = j; q < last + ld; k++, q += ld) {
          DoubleVector row = fromArray(S, b, q);
          DoubleVector x = broadcast(S, a[r0 + k]);
          s0 = FUSED ? x.fma(row, s0) : x.mul(row).add(s0);
          x = broadcast(S, a[r1 + k]);
          s1 = FUSED ? x.fma(row, s1) : x.mul(row).add(s1);
          x = broadcast(S, a[r2 + k]);
          s2 = FUSED ? x.fma(row, s2) : x.mul(row).add(s2);
          x = broadcast(S, a[r3 + k]);
          s3 = FUSED ? x.fma(row, s3) : x.mul(row).add(s3);
        }
        s0.intoArray(c, r0 + j);
        s1.intoArray(c, r1 + j);
        s2.intoArray(c, r2 + j);
        s3.intoArray(c, r3 + j);
      }
    }
  }

  /** A −= x yᵀ. */
  static void denseSubtractOuter(int d, int ld, double[] x, double[] y, double[] a) {
    for (int j = 0; j < ld; j += L) {
      DoubleVector negated = fromArray(S, y, j).lanewise(NEG);
      for (int i = 0, p = j; p < d * ld; i++, p += ld) {
        (FUSED
                ? broadcast(S, x[i]).fma(negated, fromArray(S, a, p))
                : broadcast(S, x[i]).mul(negated).add(fromArray(S, a, p)))
            .intoArray(a, p);
      }
    }
  }
}
