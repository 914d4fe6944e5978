package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Arithmetic.SPAN;
import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Operations on ordinary arrays, with vectors along them. */
final class VectorAlongRows {
  private VectorAlongRows() {}

  /** See {@link Arithmetic#addCombination}. */
  static void addCombination(double[] weights, double[] rows, double[] out, int at) {
    for (int j = 0; j != SPAN; j += 4 * L) {
      int q = at + j;
      DoubleVector s0 = fromArray(S, out, q), s3 = fromArray(S, out, q + 3 * L);
      DoubleVector s1 = fromArray(S, out, q + L), s2 = fromArray(S, out, q + 2 * L);
      for (int i = 0, p = j; i != weights.length; i++, p += SPAN) {
        DoubleVector t = broadcast(S, weights[i]);
        DoubleVector x = fromArray(S, rows, p);
        s0 = FUSED ? t.fma(x, s0) : t.mul(x).add(s0);
        x = fromArray(S, rows, p + 3 * L);
        s3 = FUSED ? t.fma(x, s3) : t.mul(x).add(s3);
        x = fromArray(S, rows, p + L);
        s1 = FUSED ? t.fma(x, s1) : t.mul(x).add(s1);
        x = fromArray(S, rows, p + 2 * L);
        s2 = FUSED ? t.fma(x, s2) : t.mul(x).add(s2);
      }
      s0.intoArray(out, q);
      s1.intoArray(out, q + L);
      s2.intoArray(out, q + 2 * L);
      s3.intoArray(out, q + 3 * L);
    }
  }

  /** See {@link Arithmetic#filterDrifts}. It takes whole vectors, and returns where they end. */
  static int filterDrifts(double y, double[][] states, double[][] decays, double[][] gains) {
    double[] levels = states[0], slopes = states[1], passings = states[2];
    double[] dampings = decays[0], persistences = decays[1];
    double[] first = gains[0], second = gains[1], third = gains[2];
    DoubleVector reading = broadcast(S, y);
    int end = levels.length & -L;
    for (int k = 0; k != end; k += L) {
      DoubleVector slope = fromArray(S, slopes, k);
      DoubleVector level = fromArray(S, levels, k).add(slope);
      DoubleVector passing = fromArray(S, passings, k).mul(fromArray(S, persistences, k));
      DoubleVector error = reading.sub(level).sub(passing);
      fromArray(S, first, k).mul(error).add(level).intoArray(levels, k);
      fromArray(S, second, k)
          .mul(error)
          .add(slope.mul(fromArray(S, dampings, k)))
          .intoArray(slopes, k);
      fromArray(S, third, k).mul(error).add(passing).intoArray(passings, k);
    }
    return end;
  }
}
