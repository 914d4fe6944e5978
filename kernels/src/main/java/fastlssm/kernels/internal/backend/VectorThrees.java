package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.DIV;
import static jdk.incubator.vector.VectorOperators.NEG;

import jdk.incubator.vector.DoubleVector;

/**
 * The products and the inverse of 3 × 3 blocks, held in registers. At this size the general kernels
 * spend longer on their loops and on padding than on the arithmetic.
 */
final class VectorThrees {
  private VectorThrees() {}

  /** C = AᵀB, or C += AᵀB. */
  static void product(double[] w, int a, int lda, int b, int ldb, int c, int ldc, boolean add) {
    DoubleVector b00 = fromArray(S, w, b),
        b01 = fromArray(S, w, b + L),
        b02 = fromArray(S, w, b + 2 * L);
    DoubleVector b10 = fromArray(S, w, b + ldb),
        b11 = fromArray(S, w, b + ldb + L),
        b12 = fromArray(S, w, b + ldb + 2 * L);
    DoubleVector b20 = fromArray(S, w, b + 2 * ldb),
        b21 = fromArray(S, w, b + 2 * ldb + L),
        b22 = fromArray(S, w, b + 2 * ldb + 2 * L);
    for (int p = a, q = c; p != a + 3 * L; p += L, q += ldc) {
      DoubleVector x = fromArray(S, w, p);
      DoubleVector s0 = x.mul(b00), s1 = x.mul(b01), s2 = x.mul(b02);
      x = fromArray(S, w, p + lda);
      s0 = FUSED ? x.fma(b10, s0) : x.mul(b10).add(s0);
      s1 = FUSED ? x.fma(b11, s1) : x.mul(b11).add(s1);
      s2 = FUSED ? x.fma(b12, s2) : x.mul(b12).add(s2);
      x = fromArray(S, w, p + 2 * lda);
      s0 = FUSED ? x.fma(b20, s0) : x.mul(b20).add(s0);
      s1 = FUSED ? x.fma(b21, s1) : x.mul(b21).add(s1);
      s2 = FUSED ? x.fma(b22, s2) : x.mul(b22).add(s2);
      if (add) {
        s0 = s0.add(fromArray(S, w, q));
        s1 = s1.add(fromArray(S, w, q + L));
        s2 = s2.add(fromArray(S, w, q + 2 * L));
      }
      s0.intoArray(w, q);
      s1.intoArray(w, q + L);
      s2.intoArray(w, q + 2 * L);
    }
  }

  /** y = Aᵀx, or y += Aᵀx. */
  static void apply(double[] w, int a, int x, int y, boolean add) {
    DoubleVector v = fromArray(S, w, x);
    DoubleVector s0 = v.mul(fromArray(S, w, a)), s1 = v.mul(fromArray(S, w, a + L));
    DoubleVector s2 = v.mul(fromArray(S, w, a + 2 * L));
    v = fromArray(S, w, x + L);
    DoubleVector e = fromArray(S, w, a + 3 * L);
    s0 = FUSED ? v.fma(e, s0) : v.mul(e).add(s0);
    e = fromArray(S, w, a + 4 * L);
    s1 = FUSED ? v.fma(e, s1) : v.mul(e).add(s1);
    e = fromArray(S, w, a + 5 * L);
    s2 = FUSED ? v.fma(e, s2) : v.mul(e).add(s2);
    v = fromArray(S, w, x + 2 * L);
    e = fromArray(S, w, a + 6 * L);
    s0 = FUSED ? v.fma(e, s0) : v.mul(e).add(s0);
    e = fromArray(S, w, a + 7 * L);
    s1 = FUSED ? v.fma(e, s1) : v.mul(e).add(s1);
    e = fromArray(S, w, a + 8 * L);
    s2 = FUSED ? v.fma(e, s2) : v.mul(e).add(s2);
    if (add) {
      s0 = s0.add(fromArray(S, w, y));
      s1 = s1.add(fromArray(S, w, y + L));
      s2 = s2.add(fromArray(S, w, y + 2 * L));
    }
    s0.intoArray(w, y);
    s1.intoArray(w, y + L);
    s2.intoArray(w, y + 2 * L);
  }

  /** Replaces packed Ψ with (Ψ − U)⁻¹ = M D⁻¹Mᵀ, for the pivots D and a unit upper triangle M. */
  static void invert(double[] w, int psi, int u, int pivots) {
    DoubleVector one = broadcast(S, 1);
    DoubleVector pivot0 = fromArray(S, w, psi).sub(fromArray(S, w, u));
    DoubleVector minus10 = fromArray(S, w, u + 3 * L).sub(fromArray(S, w, psi + L));
    DoubleVector minus20 = fromArray(S, w, u + 6 * L).sub(fromArray(S, w, psi + 3 * L));
    DoubleVector r0 = one.lanewise(DIV, pivot0);
    DoubleVector m01 = minus10.mul(r0);
    DoubleVector ratio = minus20.mul(r0);
    DoubleVector pivot1 =
        (FUSED
                ? m01.fma(minus10, fromArray(S, w, u + 4 * L).sub(fromArray(S, w, psi + 2 * L)))
                : m01.mul(minus10)
                    .add(fromArray(S, w, u + 4 * L).sub(fromArray(S, w, psi + 2 * L))))
            .lanewise(NEG);
    DoubleVector minus21 =
        FUSED
            ? ratio.fma(minus10, fromArray(S, w, u + 7 * L).sub(fromArray(S, w, psi + 4 * L)))
            : ratio.mul(minus10).add(fromArray(S, w, u + 7 * L).sub(fromArray(S, w, psi + 4 * L)));
    DoubleVector r1 = one.lanewise(DIV, pivot1);
    DoubleVector m12 = minus21.mul(r1);
    DoubleVector corner =
        FUSED
            ? ratio.fma(minus20, fromArray(S, w, u + 8 * L).sub(fromArray(S, w, psi + 5 * L)))
            : ratio.mul(minus20).add(fromArray(S, w, u + 8 * L).sub(fromArray(S, w, psi + 5 * L)));
    DoubleVector pivot2 =
        (FUSED ? m12.fma(minus21, corner) : m12.mul(minus21).add(corner)).lanewise(NEG);
    DoubleVector r2 = one.lanewise(DIV, pivot2);
    DoubleVector m02 = FUSED ? m01.fma(m12, ratio) : m01.mul(m12).add(ratio);
    pivot0.intoArray(w, pivots);
    pivot1.intoArray(w, pivots + L);
    pivot2.intoArray(w, pivots + 2 * L);
    DoubleVector s20 = m02.mul(r2);
    DoubleVector s21 = m12.mul(r2);
    DoubleVector partial = m01.mul(r1);
    (FUSED ? m02.fma(s20, m01.fma(partial, r0)) : m02.mul(s20).add(m01.mul(partial).add(r0)))
        .intoArray(w, psi);
    (FUSED ? m12.fma(s20, partial) : m12.mul(s20).add(partial)).intoArray(w, psi + L);
    (FUSED ? m12.fma(s21, r1) : m12.mul(s21).add(r1)).intoArray(w, psi + 2 * L);
    s20.intoArray(w, psi + 3 * L);
    s21.intoArray(w, psi + 4 * L);
    r2.intoArray(w, psi + 5 * L);
  }
}
