package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** Arithmetic on matrices held as arrays of rows. */
public final class RowMatrices {
  /** A variance below this has underflowed: it has few digits, and its reciprocal is unsafe. */
  static final double UNDERFLOW = 1e-290;

  /** A variance below this share of the terms that made it is their rounding error, squared. */
  static final double ROUNDING = 1e-27;

  private RowMatrices() {}

  public static double[][] copy(double[][] a) {
    return Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
  }

  /** Returns a copy of a caller's matrix, after checking its shape and that it is finite. */
  public static double[][] checked(String name, double[][] a, int rows, int columns) {
    Matrices.flat(name, a, rows, columns);
    return copy(a);
  }

  static void store(double[][] a, double[] history, int step) {
    for (int i = 0; i < a.length; i++) {
      System.arraycopy(a[i], 0, history, (step * a.length + i) * a[i].length, a[i].length);
    }
  }

  public static double[] vectorAt(double[] history, int step, int d) {
    Objects.checkIndex(step, history.length / d);
    return Arrays.copyOfRange(history, step * d, (step + 1) * d);
  }

  public static double[][] matrixAt(double[] history, int step, int d) {
    return Matrices.rows(d, vectorAt(history, step, d * d));
  }

  /** Returns some rows and the same columns, flat. */
  static double[] among(double[][] a, int[] rows) {
    return IntStream.range(0, rows.length * rows.length)
        .mapToDouble(p -> a[rows[p / rows.length]][rows[p % rows.length]])
        .toArray();
  }

  /** Returns A Bᵀ. */
  static double[][] timesTransposed(double[][] a, double[][] b) {
    double[][] out = new double[a.length][b.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        out[i][j] = Matrices.dot(a[i], b[j]);
      }
    }
    return out;
  }

  /** Sets the first columns of out to A B, for a square lower triangular B. */
  static void timesLower(double[][] a, double[][] b, double[][] out) {
    int d = a[0].length;
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      for (int j = 0; j < d; j++) {
        double sum = 0;
        for (int k = j; k < d; k++) {
          sum += row[k] * b[k][j];
        }
        out[i][j] = sum;
      }
    }
  }

  /** Returns Σ aₖ wₖ bₖ. */
  static double inner(double[] a, double[] weights, double[] b) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += a[k] * weights[k] * b[k];
    }
    return sum;
  }

  /** Sets out to W diag(weights) Wᵀ over its own number of rows, exactly symmetric. */
  static void square(double[][] w, double[] weights, double[][] out) {
    for (int i = 0; i < out.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[i][j] = inner(w[i], weights, w[j]);
        out[j][i] = out[i][j];
      }
    }
  }

  /**
   * One step of weighted Gram–Schmidt. Takes row j of W out of the later rows, and puts the
   * multiples in column j of L.
   *
   * @return row j's variance, or 0 if that is at most {@code floor}
   */
  static double eliminate(double[][] w, double[] weights, int j, double floor, double[][] l) {
    double[] pivot = w[j];
    double variance = inner(pivot, weights, pivot);
    boolean none = variance <= floor;
    double reciprocal = none ? 0 : 1 / variance;
    l[j][j] = 1;
    for (int i = j + 1; i < w.length; i++) {
      double multiple = inner(pivot, weights, w[i]) * reciprocal;
      l[i][j] = multiple;
      Matrices.add(-multiple, pivot, w[i]);
    }
    return none ? 0 : variance;
  }
}
