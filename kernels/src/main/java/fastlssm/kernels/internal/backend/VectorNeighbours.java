package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.all;
import static fastlssm.kernels.internal.backend.Simd.fma;
import static fastlssm.kernels.internal.backend.Simd.load;

import jdk.incubator.vector.DoubleVector;

/** The SIMD operations on neighbouring steps, which autoregressive residuals need. */
final class VectorNeighbours {
  private VectorNeighbours() {}

  /** See {@link Arithmetic#symmetricCrossMoment}. */
  static void symmetricCrossMoment(double[] w, int d, int h, int x, int y, int out) {
    int ld = d * L;
    for (int i = 0, p = out; i < d; i++) {
      DoubleVector xi = load(w, x + i * L);
      DoubleVector yi = load(w, y + i * L);
      int row = h + i * ld;
      for (int j = 0, column = h + i * L, end = (i + 1) * L; j != end; j += L, column += ld) {
        DoubleVector lower = fma(xi, load(w, y + j), load(w, row + j));
        lower.add(fma(yi, load(w, x + j), load(w, column))).intoArray(w, p);
        p += L;
      }
    }
  }

  /** One step of {@link Arithmetic#combineNeighbours}, whose rows have {@code row} doubles. */
  static void combine(
      double[] w, int row, int values, int mask, int coefficients, int weights, int shifts) {
    DoubleVector one = all(1);
    for (int p = 0, c = coefficients; p != row; p += L, c += 4 * L) {
      DoubleVector observed = load(w, mask + p);
      DoubleVector next = load(w, mask + p + row);
      DoubleVector g = fma(load(w, c + L), load(w, mask + p - row).add(next).sub(one), load(w, c));
      DoubleVector around = load(w, values + p - row).add(load(w, values + p + row)).mul(observed);
      fma(load(w, c + 3 * L), next, g).mul(observed).intoArray(w, weights + p);
      fma(load(w, c + 2 * L), around, g.mul(load(w, values + p))).intoArray(w, shifts + p);
    }
  }
}
