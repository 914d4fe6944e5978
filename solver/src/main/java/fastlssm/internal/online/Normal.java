package fastlssm.internal.online;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import java.util.Arrays;

/** A Gaussian with a row-major covariance. Nothing writes to its arrays. */
public record Normal(double[] mean, double[] covariance) {
  static Normal isotropic(double[] mean, double variance) {
    return new Normal(mean, Matrices.identity(mean.length, variance));
  }

  /** Factorises a matrix that only overflow or rounding can make indefinite. */
  static Cholesky factor(int d, double[] matrix) {
    return Cholesky.of(d, matrix).orElseThrow(Normal::breakdown);
  }

  static ArithmeticException breakdown() {
    return new ArithmeticException(
        "the readings are too large, or too far apart in size, for double precision");
  }

  /** Returns ⟨x xᵀ⟩. */
  double[] second() {
    return Matrices.plus(covariance, 1, Matrices.outer(mean, mean));
  }

  /** Returns ⟨|x − point|²⟩. */
  double squaresAbout(double[] point) {
    double[] gap = Matrices.plus(mean, -1, point);
    return Matrices.dot(gap, gap) + Matrices.trace(mean.length, covariance);
  }

  /** Returns KL(this ‖ N(centre, I / precision)). */
  double divergenceFrom(double[] centre, double precision) {
    int d = mean.length;
    return 0.5
        * (precision * squaresAbout(centre)
            - d
            - d * Math.log(precision)
            - factor(d, covariance).logDeterminant());
  }

  /** Returns this, followed by a constant 1 if the width leaves room for it. */
  Normal extended(int width) {
    int d = mean.length;
    if (width == d) {
      return this;
    }
    double[] longer = Arrays.copyOf(mean, width);
    longer[d] = 1;
    double[] wider = new double[width * width];
    for (int i = 0; i < d; i++) {
      System.arraycopy(covariance, i * d, wider, i * width, d);
    }
    return new Normal(longer, wider);
  }
}
