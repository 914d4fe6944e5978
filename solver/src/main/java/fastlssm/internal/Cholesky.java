package fastlssm.internal;

import java.util.Optional;

/**
 * The factor L of a positive definite matrix A = L Lᵀ.
 *
 * @param d the size
 * @param lower L, row-major
 */
public record Cholesky(int d, double[] lower) {
  /** Factorises the lower triangle of A, or returns nothing if A is not positive definite. */
  public static Optional<Cholesky> of(int d, double[] a) {
    double[] l = new double[d * d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = a[i * d + j];
        for (int k = 0; k < j; k++) {
          sum -= l[i * d + k] * l[j * d + k];
        }
        if (j < i) {
          l[i * d + j] = sum / l[j * d + j];
        } else if (sum > 0 && sum <= Double.MAX_VALUE) {
          l[i * d + i] = Math.sqrt(sum);
        } else {
          return Optional.empty();
        }
      }
    }
    return Optional.of(new Cholesky(d, l));
  }

  /** Returns log det A. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < d; i++) {
      sum += Math.log(lower[i * d + i]);
    }
    return 2 * sum;
  }

  /** Returns A⁻¹b. */
  public double[] solve(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < d; i++) {
      double sum = x[i];
      for (int k = 0; k < i; k++) {
        sum -= lower[i * d + k] * x[k];
      }
      x[i] = sum / lower[i * d + i];
    }
    for (int i = d - 1; i >= 0; i--) {
      double sum = x[i];
      for (int k = i + 1; k < d; k++) {
        sum -= lower[k * d + i] * x[k];
      }
      x[i] = sum / lower[i * d + i];
    }
    return x;
  }

  /** Returns A⁻¹, exactly symmetric. */
  public double[] inverse() {
    double[] upper = new double[d * d]; // L⁻ᵀ, so that every sum runs along rows
    for (int j = 0; j < d; j++) {
      for (int i = j; i < d; i++) {
        double sum = i == j ? 1 : 0;
        for (int k = j; k < i; k++) {
          sum -= lower[i * d + k] * upper[j * d + k];
        }
        upper[j * d + i] = sum / lower[i * d + i];
      }
    }
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = i; k < d; k++) {
          sum += upper[i * d + k] * upper[j * d + k];
        }
        out[i * d + j] = sum;
        out[j * d + i] = sum;
      }
    }
    return out;
  }
}
