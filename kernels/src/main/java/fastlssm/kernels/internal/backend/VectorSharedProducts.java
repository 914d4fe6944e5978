package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.all;
import static fastlssm.kernels.internal.backend.Simd.fma;
import static fastlssm.kernels.internal.backend.Simd.load;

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
      DoubleVector s00 = all(0), s01 = s00, s02 = s00, s03 = s00, s04 = s00;
      DoubleVector s10 = s00, s11 = s00, s12 = s00, s13 = s00, s14 = s00;
      for (int p = j, q = wo, end = k * ldt; p < end; p += ldt, q += L) {
        DoubleVector w0 = load(w, q);
        DoubleVector w1 = load(w, q + ldw);
        DoubleVector t = all(table[p]);
        s00 = fma(t, w0, s00);
        s10 = fma(t, w1, s10);
        t = all(table[p + 1]);
        s01 = fma(t, w0, s01);
        s11 = fma(t, w1, s11);
        t = all(table[p + 2]);
        s02 = fma(t, w0, s02);
        s12 = fma(t, w1, s12);
        t = all(table[p + 3]);
        s03 = fma(t, w0, s03);
        s13 = fma(t, w1, s13);
        t = all(table[p + 4]);
        s04 = fma(t, w0, s04);
        s14 = fma(t, w1, s14);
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

  /** Rows i to i + 3 of C = A B, with vectors along the rows. Rows past the end repeat the last. */
  static void denseFourRows(int d, int ld, int i, double[] a, double[] b, double[] c) {
    int last = (d - 1) * ld;
    int r0 = i * ld;
    int r1 = Math.min(r0 + ld, last);
    int r2 = Math.min(r1 + ld, last);
    int r3 = Math.min(r2 + ld, last);
    for (int j = 0; j < ld; j += L) {
      DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
      for (int k = 0, q = j; q < last + ld; k++, q += ld) {
        DoubleVector row = load(b, q);
        s0 = fma(all(a[r0 + k]), row, s0);
        s1 = fma(all(a[r1 + k]), row, s1);
        s2 = fma(all(a[r2 + k]), row, s2);
        s3 = fma(all(a[r3 + k]), row, s3);
      }
      s0.intoArray(c, r0 + j);
      s1.intoArray(c, r1 + j);
      s2.intoArray(c, r2 + j);
      s3.intoArray(c, r3 + j);
    }
  }

  /** A −= x yᵀ. */
  static void denseSubtractOuter(int d, int ld, double[] x, double[] y, double[] a) {
    for (int j = 0; j < ld; j += L) {
      DoubleVector negated = load(y, j).neg();
      for (int i = 0, p = j; p < d * ld; i++, p += ld) {
        fma(all(x[i]), negated, load(a, p)).intoArray(a, p);
      }
    }
  }
}
