package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Products with a coupling that only turns pairs of dimensions. */
final class VectorPairs {
  private VectorPairs() {}

  /** See {@link Arithmetic#turn}. A row has {@code ld} doubles. */
  static void turn(double[] w, int pairs, int ld, int turns, int x, int out) {
    for (int t = turns, p = x, q = out; t != turns + pairs * L; t += L, p += ld, q += ld) {
      DoubleVector up = fromArray(S, w, t);
      DoubleVector down = up.neg();
      for (int end = p + ld; p != end; p += L, q += L) {
        DoubleVector a = fromArray(S, w, p), b = fromArray(S, w, p + ld);
        (FUSED ? down.fma(b, a) : down.mul(b).add(a)).intoArray(w, q);
        (FUSED ? up.fma(a, b) : up.mul(a).add(b)).intoArray(w, q + ld);
      }
    }
  }

  /** See {@link Arithmetic#turnColumns}. */
  static void turnColumns(double[] w, int d, int turns, int x) {
    for (int i = 0; i != d; i++) {
      int pairs = Math.min(i / 2 + 1, d / 2);
      for (int t = turns, p = x + i * d * L; t != turns + pairs * L; t += L, p += 2 * L) {
        DoubleVector up = fromArray(S, w, t), down = up.neg();
        DoubleVector a = fromArray(S, w, p), b = fromArray(S, w, p + L);
        (FUSED ? down.fma(b, a) : down.mul(b).add(a)).intoArray(w, p);
        (FUSED ? up.fma(a, b) : up.mul(a).add(b)).intoArray(w, p + L);
      }
    }
  }
}
