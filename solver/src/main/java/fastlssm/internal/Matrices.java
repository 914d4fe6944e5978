package fastlssm.internal;

import fastlssm.kernels.internal.backend.ScalarArithmetic;

/** Small square row-major matrices, for the work that is not done at every step. */
public final class Matrices {
  private Matrices() {}

  /** Returns a multiple of the identity. */
  public static double[] identity(int d, double value) {
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      out[i * d + i] = value;
    }
    return out;
  }

  /** Returns A B. */
  public static double[] multiply(int d, double[] a, double[] b) {
    double[] out = new double[d * d];
    ScalarArithmetic.INSTANCE.denseMultiply(d, a, b, out);
    return out;
  }

  /** Returns Aᵀ. */
  public static double[] transpose(int d, double[] a) {
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        out[j * d + i] = a[i * d + j];
      }
    }
    return out;
  }

  /** Returns R S Rᵀ for a symmetric S, exactly symmetric. */
  public static double[] congruence(int d, double[] r, double[] s) {
    return symmetrised(d, multiply(d, r, transpose(d, multiply(d, r, s))));
  }

  /** Replaces A with (A + Aᵀ)/2, and returns it. */
  public static double[] symmetrised(int d, double[] a) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        double mean = 0.5 * (a[i * d + j] + a[j * d + i]);
        a[i * d + j] = mean;
        a[j * d + i] = mean;
      }
    }
    return a;
  }

  /** Returns A x. */
  public static double[] apply(double[] a, double[] x) {
    int d = x.length;
    double[] out = new double[d];
    for (int i = 0; i < d; i++) {
      double sum = 0;
      for (int j = 0; j < d; j++) {
        sum += a[i * d + j] * x[j];
      }
      out[i] = sum;
    }
    return out;
  }

  /** Returns x yᵀ. */
  public static double[] outer(double[] x, double[] y) {
    double[] out = new double[x.length * y.length];
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < y.length; j++) {
        out[i * y.length + j] = x[i] * y[j];
      }
    }
    return out;
  }

  /** Returns the sum of the entries' products, which for matrices is tr(AᵀB). */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Returns tr A. */
  public static double trace(int d, double[] a) {
    double sum = 0;
    for (int i = 0; i < d; i++) {
      sum += a[i * d + i];
    }
    return sum;
  }

  /** Returns factor · A. */
  public static double[] scaled(double factor, double[] a) {
    double[] out = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      out[i] = factor * a[i];
    }
    return out;
  }

  /** Returns A + factor · B. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] out = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      out[i] = a[i] + factor * b[i];
    }
    return out;
  }

  /** Returns the eigenvectors of a symmetric matrix as rows, by Jacobi's rotations. */
  public static double[] eigenvectors(int d, double[] symmetric) {
    double[] a = symmetric;
    double[] vectors = identity(d, 1);
    for (int sweep = 0; sweep < 10; sweep++) {
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < i; j++) {
          double angle =
              a[i * d + j] == 0
                  ? 0
                  : Math.atan(2 * a[i * d + j] / (a[i * d + i] - a[j * d + j])) / 2;
          double[] turn = identity(d, 1);
          turn[i * d + i] = Math.cos(angle);
          turn[j * d + j] = Math.cos(angle);
          turn[i * d + j] = Math.sin(angle);
          turn[j * d + i] = -Math.sin(angle);
          a = congruence(d, turn, a);
          vectors = multiply(d, turn, vectors);
        }
      }
    }
    return vectors;
  }

  /** Returns a flat matrix as an array of rows. */
  public static double[][] rows(int columns, double[] a) {
    double[][] rows = new double[a.length / columns][columns];
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(a, i * columns, rows[i], 0, columns);
    }
    return rows;
  }

  /** Returns a caller's matrix flat, after checking its shape and that it is finite. */
  public static double[] flat(String name, double[][] matrix, int rows, int columns) {
    if (matrix.length != rows) {
      throw new IllegalArgumentException(
          name + " must have " + rows + " rows, but has " + matrix.length);
    }
    double[] out = new double[rows * columns];
    for (int i = 0; i < rows; i++) {
      System.arraycopy(
          vector("row " + i + " of " + name, matrix[i], columns), 0, out, i * columns, columns);
    }
    return out;
  }

  /** Returns a copy of a caller's vector, after checking its length and that it is finite. */
  public static double[] vector(String name, double[] vector, int length) {
    if (vector.length != length) {
      throw new IllegalArgumentException(
          name + " must have " + length + " entries, but has " + vector.length);
    }
    for (int i = 0; i < length; i++) {
      if (!Double.isFinite(vector[i])) {
        throw new IllegalArgumentException("entry " + i + " of " + name + " is " + vector[i]);
      }
    }
    return vector.clone();
  }

  /** Refuses a caller's matrix that is not symmetric up to rounding. */
  public static void requireSymmetric(String name, int d, double[] a) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        double scale = Math.sqrt(Math.abs(a[i * d + i])) * Math.sqrt(Math.abs(a[j * d + j]));
        if (Math.abs(a[i * d + j] - a[j * d + i]) > 1e-9 * scale) {
          throw new IllegalArgumentException(
              name + " is not symmetric at row " + i + ", column " + j);
        }
      }
    }
  }

  /** Adds a multiple of a d × d block to a matrix with m columns, from the entry at {@code at}. */
  public static void addBlock(int d, double factor, double[] block, double[] to, int at, int m) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        to[at + i * m + j] += factor * block[i * d + j];
      }
    }
  }

  /** Adds a multiple of x to y, in place. */
  public static void add(double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** Adds to y a multiple of as many entries of x, from {@code from} on. */
  public static void add(double factor, double[] x, int from, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[from + i];
    }
  }
}
