package fastlssm.kernels.internal.backend;

import static fastlssm.kernels.internal.backend.AutoregressionState.FLOOR;
import static fastlssm.kernels.internal.backend.AutoregressionState.MEAN;
import static fastlssm.kernels.internal.backend.AutoregressionState.NOISE;
import static fastlssm.kernels.internal.backend.AutoregressionState.PHI;
import static fastlssm.kernels.internal.backend.AutoregressionState.PRODUCT;
import static fastlssm.kernels.internal.backend.AutoregressionState.SHOCK;
import static fastlssm.kernels.internal.backend.AutoregressionState.SQUARES;
import static fastlssm.kernels.internal.backend.AutoregressionState.VARIANCE;
import static fastlssm.kernels.internal.backend.Simd.FUSED;
import static fastlssm.kernels.internal.backend.Simd.L;
import static fastlssm.kernels.internal.backend.Simd.S;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/** The Kalman filter and smoother of an AR(1) process, on vectors. */
final class VectorAutoregression {
  private VectorAutoregression() {}

  static void filter(double[] w, int steps, int state, int values, int out, int stride) {
    DoubleVector phi = fromArray(S, w, state + PHI * L);
    DoubleVector shock = fromArray(S, w, state + SHOCK * L);
    DoubleVector noise = fromArray(S, w, state + NOISE * L);
    DoubleVector mean = fromArray(S, w, state + MEAN * L);
    DoubleVector variance = fromArray(S, w, state + VARIANCE * L);
    DoubleVector product = fromArray(S, w, state + PRODUCT * L);
    DoubleVector squares = fromArray(S, w, state + SQUARES * L);
    DoubleVector one = broadcast(S, 1);
    for (int p = values, q = out; p != values + steps * L; p += L, q += stride) {
      DoubleVector y = fromArray(S, w, p);
      VectorMask<Double> present = y.eq(y);
      DoubleVector total = one.blend(variance.add(noise), present);
      DoubleVector error = mean.blend(y, present).sub(mean);
      DoubleVector precision = one.div(total);
      DoubleVector weighted = error.mul(precision);
      product = product.mul(total);
      squares = FUSED ? error.fma(weighted, squares) : error.mul(weighted).add(squares);
      mean = FUSED ? variance.fma(weighted, mean) : variance.mul(weighted).add(mean);
      variance = variance.mul(one.blend(noise, present)).mul(precision);
      mean.intoArray(w, q);
      variance.intoArray(w, q + L);
      mean = FUSED ? phi.fma(mean, broadcast(S, FLOOR)) : phi.mul(mean).add(broadcast(S, FLOOR));
      variance = FUSED ? phi.mul(phi).fma(variance, shock) : phi.mul(phi).mul(variance).add(shock);
    }
    mean.intoArray(w, state + MEAN * L);
    variance.intoArray(w, state + VARIANCE * L);
    product.intoArray(w, state + PRODUCT * L);
    squares.intoArray(w, state + SQUARES * L);
  }

  static void smooth(double[] w, int steps, int state, int moments) {
    DoubleVector phi = fromArray(S, w, state + PHI * L);
    DoubleVector shock = fromArray(S, w, state + SHOCK * L);
    for (int p = moments + 2 * (steps - 2) * L; p != moments - 2 * L; p -= 2 * L) {
      DoubleVector mean = fromArray(S, w, p);
      DoubleVector variance = fromArray(S, w, p + L);
      DoubleVector ahead =
          FUSED ? phi.mul(phi).fma(variance, shock) : phi.mul(phi).mul(variance).add(shock);
      DoubleVector gain = variance.mul(phi).div(ahead);
      (FUSED
              ? gain.fma(fromArray(S, w, p + 2 * L).sub(phi.mul(mean)), mean)
              : gain.mul(fromArray(S, w, p + 2 * L).sub(phi.mul(mean))).add(mean))
          .intoArray(w, p);
      (FUSED
              ? gain.mul(gain).fma(fromArray(S, w, p + 3 * L).sub(ahead), variance)
              : gain.mul(gain).mul(fromArray(S, w, p + 3 * L).sub(ahead)).add(variance))
          .intoArray(w, p + L);
    }
  }
}
