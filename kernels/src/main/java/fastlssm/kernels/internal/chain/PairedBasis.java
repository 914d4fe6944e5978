package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.Congruence;
import fastlssm.kernels.internal.memory.Lanes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A change of basis x = Tz in which a coupling is nearly diagonal: TᵀBT has ones on its diagonal,
 * and ±κ between the dimensions 2i and 2i + 1. A product with it then takes d² steps and not d³.
 *
 * <p>Such a basis exists if the symmetric part of B is positive definite, as it usually is where
 * every state persists. Its Cholesky factor makes that part I, and rotations then pair off the skew
 * part, by Paardekooper's variant of Jacobi's method.
 */
public final class PairedBasis {
  /** Rounding errors grow by the condition number of the symmetric part, which is held to this. */
  private static final double WORST_CONDITION = 64;

  /** The most that may be left outside the pairs, as a share of the largest entry. */
  private static final double ROUNDING = 0x1p-52;

  private static final int MOST_SWEEPS = 30;

  private final int d;

  /** Tᵀ and T, row by row. */
  private final double[] inward;

  private final double[] outward;

  private final double[] skew;
  private double logDeterminant;

  private PairedBasis(int d) {
    this.d = d;
    inward = new double[d * d];
    outward = new double[d * d];
    skew = new double[d * d];
  }

  /** Returns the basis for a square B, or null if there is none that is well conditioned. */
  public static @Nullable PairedBasis of(int d, double[] coupling) {
    PairedBasis basis = new PairedBasis(d);
    double[] symmetric = new double[d * d];
    double[] skew = new double[d * d];
    for (int p = 0; p < d * d; p++) {
      symmetric[p] = (coupling[p] + coupling[p % d * d + p / d]) / 2;
      skew[p] = (coupling[p] - coupling[p % d * d + p / d]) / 2;
    }
    return basis.whiten(symmetric) && basis.pair(skew) ? basis : null;
  }

  /** Sets Tᵀ to the inverse of a Cholesky factor, by eliminating in S and in I alike. */
  private boolean whiten(double[] s) {
    double norm = norm(s);
    for (int k = 0; k < d; k++) {
      if (!(s[k * d + k] > 0)) {
        return false;
      }
      double root = Math.sqrt(s[k * d + k]);
      logDeterminant -= Math.log(root);
      inward[k * d + k] = 1;
      for (int j = 0; j < d; j++) {
        s[k * d + j] /= root;
        inward[k * d + j] /= root;
      }
      for (int i = k + 1; i < d; i++) {
        for (int j = 0; j < d; j++) {
          s[i * d + j] -= s[k * d + i] * s[k * d + j];
          inward[i * d + j] -= s[k * d + i] * inward[k * d + j];
        }
      }
    }
    transpose();
    return norm * norm(timesTransposed(outward, outward)) <= WORST_CONDITION;
  }

  /** Returns the largest sum of a row's sizes, which bounds the eigenvalues. */
  private double norm(double[] matrix) {
    double norm = 0;
    for (int i = 0; i < d; i++) {
      double sum = 0;
      for (int j = 0; j < d; j++) {
        sum += Math.abs(matrix[i * d + j]);
      }
      norm = Math.max(norm, sum);
    }
    return norm;
  }

  private boolean pair(double[] given) {
    System.arraycopy(timesTransposed(inward, timesTransposed(inward, given)), 0, skew, 0, d * d);
    double negligible = ROUNDING * (1 + norm(skew));
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      boolean settled = true;
      for (int p = 0; p < d; p += 2) {
        for (int q = p + 2; q < d; q += 2) {
          settled &= separate(p, p + 1, q, q + 1, negligible);
          settled &=
              q + 1 < d
                  ? separate(p, p + 1, q + 1, q, negligible)
                  : separate(p + 1, p, q, d, negligible);
        }
      }
      if (settled) {
        transpose();
        return true;
      }
    }
    return false;
  }

  /**
   * Diagonalises the skew part's rows p and q in its columns r and s, and returns whether they were
   * diagonal already. The last of an odd number of dimensions has no partner, and then s is d.
   */
  private boolean separate(int p, int r, int q, int s, double negligible) {
    double pr = skew[p * d + r];
    double qr = skew[q * d + r];
    double ps = s < d ? skew[p * d + s] : 0;
    if (Math.abs(qr) <= negligible && Math.abs(ps) <= negligible) {
      return true;
    }
    if (s == d) {
      rotate(p, q, angle(qr, pr));
    } else {
      double sum = angle(qr + ps, pr - skew[q * d + s]);
      double difference = angle(qr - ps, pr + skew[q * d + s]);
      rotate(p, q, (sum + difference) / 2);
      rotate(r, s, (sum - difference) / 2);
    }
    return false;
  }

  private static double angle(double rise, double run) {
    return rise == 0 ? 0 : Math.atan(rise / run);
  }

  private void rotate(int p, int q, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    mix(inward, p * d, q * d, 1, cos, sin);
    mix(skew, p * d, q * d, 1, cos, sin);
    mix(skew, p, q, d, cos, sin);
  }

  private void mix(double[] matrix, int p, int q, int stride, double cos, double sin) {
    for (int j = 0; j < d * stride; j += stride) {
      double first = matrix[p + j];
      matrix[p + j] = cos * first + sin * matrix[q + j];
      matrix[q + j] = cos * matrix[q + j] - sin * first;
    }
  }

  private void transpose() {
    Lanes.putMatrix(1, d, 1, inward, 0, true, outward, 0);
  }

  /** Returns κ of each pair, which is the entry of TᵀBT above the diagonal. */
  double[] turns() {
    double[] turns = new double[d / 2];
    Arrays.setAll(turns, i -> skew[2 * i * (d + 1) + 1]);
    return turns;
  }

  /** Returns log |det T|. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** Returns the map from a symmetric block P of Ψ to TᵀPT, which it is in the new basis. */
  public Congruence precisions(Arithmetic arithmetic) {
    return new Congruence(arithmetic, d, outward);
  }

  /** Returns the map from a symmetric second moment M to TMTᵀ, which it is in the old basis. */
  public Congruence moments(Arithmetic arithmetic) {
    return new Congruence(arithmetic, d, inward);
  }

  /** Returns Tᵀv, which is a right-hand side in the new basis. */
  public double[] shift(double[] right) {
    return timesTransposed(inward, right);
  }

  /** Returns TMTᵀ, for a cross moment M. */
  public double[] crossMoment(double[] cross) {
    return timesTransposed(outward, timesTransposed(outward, cross));
  }

  /** Returns Tμ, which is a mean in the old basis. */
  public double[] mean(double[] mean) {
    return timesTransposed(outward, mean);
  }

  /** Returns ABᵀ, for a square A and any number of rows in B. */
  private double[] timesTransposed(double[] a, double[] b) {
    double[] product = new double[b.length];
    for (int i = 0, p = 0; i < a.length; i += d) {
      for (int j = 0; j < b.length; j += d) {
        double sum = 0;
        for (int k = 0; k != d; k++) {
          sum += a[i + k] * b[j + k];
        }
        product[p++] = sum;
      }
    }
    return product;
  }
}
