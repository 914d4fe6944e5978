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
import static jdk.incubator.vector.VectorOperators.DIV;
import static jdk.incubator.vector.VectorOperators.EQ;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/** The Kalman filter and smoother of an AR(1) process, on vectors. */
final class VectorAutoregression {
  private VectorAutoregression() {}

  /**
   * The predicted variance is carried as a ratio a / b, which takes the division out of its
   * recursion. The denominator is then the product of the innovations' variances.
   */
  static void filter(double[] w, int steps, int state, int values, int out, int stride) {
    DoubleVector phi = fromArray(S, w, state + PHI * L);
    DoubleVector shock = fromArray(S, w, state + SHOCK * L);
    DoubleVector noise = fromArray(S, w, state + NOISE * L);
    DoubleVector mean = fromArray(S, w, state + MEAN * L);
    DoubleVector squares = fromArray(S, w, state + SQUARES * L);
    DoubleVector one = broadcast(S, 1), zero = broadcast(S, 0);
    DoubleVector a = fromArray(S, w, state + VARIANCE * L), b = one;
    for (int p = values, q = out; p != values + steps * L; p += L, q += stride) {
      DoubleVector y = fromArray(S, w, p);
      VectorMask<Double> present = y.compare(EQ, y);
      y = zero.blend(y, present);
      DoubleVector kept = one.blend(noise, present);
      DoubleVector total = zero.blend(a, present);
      total = FUSED ? kept.fma(b, total) : kept.mul(b).add(total);
      DoubleVector reciprocal = one.lanewise(DIV, total);
      DoubleVector precision = b.mul(reciprocal);
      DoubleVector error = zero.blend(y.sub(mean), present);
      squares =
          FUSED
              ? error.mul(precision).fma(error, squares)
              : error.mul(precision).mul(error).add(squares);
      DoubleVector news = a.mul(reciprocal).mul(y), memory = kept.mul(precision);
      mean = FUSED ? memory.fma(mean, news) : memory.mul(mean).add(news);
      a = a.mul(kept);
      mean.intoArray(w, q);
      a.mul(reciprocal).intoArray(w, q + L);
      mean = FUSED ? phi.fma(mean, broadcast(S, FLOOR)) : phi.mul(mean).add(broadcast(S, FLOOR));
      a = FUSED ? shock.fma(total, phi.mul(phi).mul(a)) : shock.mul(total).add(phi.mul(phi).mul(a));
      b = total;
    }
    mean.intoArray(w, state + MEAN * L);
    a.lanewise(DIV, b).intoArray(w, state + VARIANCE * L);
    b.mul(fromArray(S, w, state + PRODUCT * L)).intoArray(w, state + PRODUCT * L);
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
      DoubleVector gain = variance.mul(phi).lanewise(DIV, ahead);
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
