package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.all;
import static fastlssm.kernels.internal.backend.Simd.fma;
import static fastlssm.kernels.internal.backend.Simd.load;

import jdk.incubator.vector.DoubleVector;

/**
 * The product and the inverse of 3 × 3 blocks, held in registers. At this size the general kernels
 * spend longer on their loops and on padding than on the arithmetic.
 */
final class VectorThrees {
  private VectorThrees() {}

  /** C = AᵀB, or C += AᵀB. */
  static void product(double[] w, int a, int lda, int b, int ldb, int c, int ldc, boolean add) {
    DoubleVector b00 = load(w, b), b01 = load(w, b + L), b02 = load(w, b + 2 * L);
    DoubleVector b10 = load(w, b + ldb), b11 = load(w, b + ldb + L), b12 = load(w, b + ldb + 2 * L);
    DoubleVector b20 = load(w, b + 2 * ldb),
        b21 = load(w, b + 2 * ldb + L),
        b22 = load(w, b + 2 * ldb + 2 * L);
    for (int p = a, q = c; p != a + 3 * L; p += L, q += ldc) {
      DoubleVector x = load(w, p);
      DoubleVector s0 = x.mul(b00), s1 = x.mul(b01), s2 = x.mul(b02);
      x = load(w, p + lda);
      s0 = fma(x, b10, s0);
      s1 = fma(x, b11, s1);
      s2 = fma(x, b12, s2);
      x = load(w, p + 2 * lda);
      s0 = fma(x, b20, s0);
      s1 = fma(x, b21, s1);
      s2 = fma(x, b22, s2);
      if (add) {
        s0 = s0.add(load(w, q));
        s1 = s1.add(load(w, q + L));
        s2 = s2.add(load(w, q + 2 * L));
      }
      s0.intoArray(w, q);
      s1.intoArray(w, q + L);
      s2.intoArray(w, q + 2 * L);
    }
  }

  /** Replaces packed Ψ with (Ψ − U)⁻¹ = M D⁻¹Mᵀ, for the pivots D and a unit upper triangle M. */
  static void invert(double[] w, int psi, int u, int pivots) {
    DoubleVector one = all(1);
    DoubleVector pivot0 = load(w, psi).sub(load(w, u));
    DoubleVector minus10 = load(w, u + 3 * L).sub(load(w, psi + L));
    DoubleVector minus20 = load(w, u + 6 * L).sub(load(w, psi + 3 * L));
    DoubleVector r0 = one.div(pivot0);
    DoubleVector m01 = minus10.mul(r0);
    DoubleVector ratio = minus20.mul(r0);
    DoubleVector pivot1 = fma(m01, minus10, load(w, u + 4 * L).sub(load(w, psi + 2 * L))).neg();
    DoubleVector minus21 = fma(ratio, minus10, load(w, u + 7 * L).sub(load(w, psi + 4 * L)));
    DoubleVector r1 = one.div(pivot1);
    DoubleVector m12 = minus21.mul(r1);
    DoubleVector corner = fma(ratio, minus20, load(w, u + 8 * L).sub(load(w, psi + 5 * L)));
    DoubleVector pivot2 = fma(m12, minus21, corner).neg();
    DoubleVector r2 = one.div(pivot2);
    DoubleVector m02 = fma(m01, m12, ratio);
    pivot0.intoArray(w, pivots);
    pivot1.intoArray(w, pivots + L);
    pivot2.intoArray(w, pivots + 2 * L);
    DoubleVector s20 = m02.mul(r2);
    DoubleVector s21 = m12.mul(r2);
    DoubleVector partial = m01.mul(r1);
    fma(m02, s20, fma(m01, partial, r0)).intoArray(w, psi);
    fma(m12, s20, partial).intoArray(w, psi + L);
    fma(m12, s21, r1).intoArray(w, psi + 2 * L);
    s20.intoArray(w, psi + 3 * L);
    s21.intoArray(w, psi + 4 * L);
    r2.intoArray(w, psi + 5 * L);
  }
}
