package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.AutoregressionState.FLOOR;
import static fastlssm.kernels.internal.backend.AutoregressionState.MEAN;
import static fastlssm.kernels.internal.backend.AutoregressionState.NOISE;
import static fastlssm.kernels.internal.backend.AutoregressionState.PHI;
import static fastlssm.kernels.internal.backend.AutoregressionState.PRODUCT;
import static fastlssm.kernels.internal.backend.AutoregressionState.SHOCK;
import static fastlssm.kernels.internal.backend.AutoregressionState.SQUARES;
import static fastlssm.kernels.internal.backend.AutoregressionState.VARIANCE;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.all;
import static fastlssm.kernels.internal.backend.Simd.fma;
import static fastlssm.kernels.internal.backend.Simd.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/** The Kalman filter and smoother of an AR(1) process, on vectors. */
final class VectorAutoregression {
  private VectorAutoregression() {}

  static void filter(double[] w, int steps, int state, int values, int out, int stride) {
    DoubleVector phi = load(w, state + PHI * L);
    DoubleVector shock = load(w, state + SHOCK * L);
    DoubleVector noise = load(w, state + NOISE * L);
    DoubleVector mean = load(w, state + MEAN * L);
    DoubleVector variance = load(w, state + VARIANCE * L);
    DoubleVector product = load(w, state + PRODUCT * L);
    DoubleVector squares = load(w, state + SQUARES * L);
    DoubleVector one = all(1);
    for (int p = values, q = out; p != values + steps * L; p += L, q += stride) {
      DoubleVector y = load(w, p);
      VectorMask<Double> present = y.eq(y);
      DoubleVector total = one.blend(variance.add(noise), present);
      DoubleVector error = mean.blend(y, present).sub(mean);
      DoubleVector precision = one.div(total);
      DoubleVector weighted = error.mul(precision);
      product = product.mul(total);
      squares = fma(error, weighted, squares);
      mean = fma(variance, weighted, mean);
      variance = variance.mul(one.blend(noise, present)).mul(precision);
      mean.intoArray(w, q);
      variance.intoArray(w, q + L);
      mean = fma(phi, mean, all(FLOOR));
      variance = fma(phi.mul(phi), variance, shock);
    }
    mean.intoArray(w, state + MEAN * L);
    variance.intoArray(w, state + VARIANCE * L);
    product.intoArray(w, state + PRODUCT * L);
    squares.intoArray(w, state + SQUARES * L);
  }

  static void smooth(double[] w, int steps, int state, int moments) {
    DoubleVector phi = load(w, state + PHI * L);
    DoubleVector shock = load(w, state + SHOCK * L);
    for (int p = moments + 2 * (steps - 2) * L; p != moments - 2 * L; p -= 2 * L) {
      DoubleVector mean = load(w, p);
      DoubleVector variance = load(w, p + L);
      DoubleVector ahead = fma(phi.mul(phi), variance, shock);
      DoubleVector gain = variance.mul(phi).div(ahead);
      fma(gain, load(w, p + 2 * L).sub(phi.mul(mean)), mean).intoArray(w, p);
      fma(gain.mul(gain), load(w, p + 3 * L).sub(ahead), variance).intoArray(w, p + L);
    }
  }
}
