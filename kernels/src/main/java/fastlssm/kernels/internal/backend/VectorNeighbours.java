package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The SIMD operations on neighbouring steps, which autoregressive residuals need. */
final class VectorNeighbours {
  private VectorNeighbours() {}

  /** See {@link Arithmetic#symmetricCrossMoment}. */
  static void symmetricCrossMoment(double[] w, int d, int h, int x, int y, int out) {
    int ld = d * L;
    for (int i = 0, p = out; i < d; i++) {
      DoubleVector xi = fromArray(S, w, x + i * L);
      DoubleVector yi = fromArray(S, w, y + i * L);
      int row = h + i * ld;
      for (int j = 0, column = h + i * L, end = (i + 1) * L; j != end; j += L, column += ld) {
        DoubleVector lower =
            FUSED
                ? xi.fma(fromArray(S, w, y + j), fromArray(S, w, row + j))
                : xi.mul(fromArray(S, w, y + j)).add(fromArray(S, w, row + j));
        lower
            .add(
                FUSED
                    ? yi.fma(fromArray(S, w, x + j), fromArray(S, w, column))
                    : yi.mul(fromArray(S, w, x + j)).add(fromArray(S, w, column)))
            .intoArray(w, p);
        p += L;
      }
    }
  }

  /** One step of {@link Arithmetic#combineNeighbours}, whose rows have {@code row} doubles. */
  static void combine(double[] w, int row, int values, int mask, int coefficients, int shifts) {
    DoubleVector one = broadcast(S, 1);
    for (int p = 0, c = coefficients; p != row; p += L, c += 3 * L) {
      DoubleVector h =
          fromArray(S, w, mask + p - row).add(fromArray(S, w, mask + p + row)).sub(one);
      DoubleVector own =
          h.mul(fromArray(S, w, c + L)).add(fromArray(S, w, c)).mul(fromArray(S, w, values + p));
      DoubleVector around =
          fromArray(S, w, values + p - row).add(fromArray(S, w, values + p + row));
      around
          .mul(fromArray(S, w, mask + p))
          .mul(fromArray(S, w, c + 2 * L))
          .add(own)
          .intoArray(w, shifts + p);
    }
  }
}
