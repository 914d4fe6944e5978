package fastlssm.kernels.internal.rotation;

import fastlssm.kernels.internal.backend.Arithmetic;

/** Inverts a plain square matrix by Gauss–Jordan elimination with partial pivoting. */
public final class DenseInverse {
  private final Arithmetic arithmetic;
  private final int d;
  private final int ld;
  private final double[] column;
  private final double[] row;
  private final int[] swaps;

  /** Allocates the workspace for d × d matrices. */
  public DenseInverse(Arithmetic arithmetic, int d) {
    this.arithmetic = arithmetic;
    this.d = d;
    ld = arithmetic.rowLength(d);
    column = new double[d];
    row = new double[ld];
    swaps = new int[d];
  }

  /** Inverts in place and returns log|det|, which is −∞ if the matrix is singular. */
  public double invert(double[] a) {
    double logDeterminant = 0;
    for (int k = 0; k < d; k++) {
      int best = k;
      for (int i = k + 1; i < d; i++) {
        if (Math.abs(a[i * ld + k]) > Math.abs(a[best * ld + k])) {
          best = i;
        }
      }
      swaps[k] = best;
      double pivot = a[best * ld + k];
      if (!(Math.abs(pivot) >= Double.MIN_NORMAL)) {
        return Double.NEGATIVE_INFINITY;
      }
      logDeterminant += Math.log(Math.abs(pivot));
      if (best != k) {
        swap(a, k * ld, best * ld, 1);
      }
      eliminate(a, k, 1 / pivot);
    }
    for (int k = d - 1; k >= 0; k--) {
      if (swaps[k] != k) {
        swap(a, k, swaps[k], ld);
      }
    }
    return logDeterminant;
  }

  private void eliminate(double[] a, int k, double reciprocal) {
    for (int i = 0; i < d; i++) {
      row[i] = a[k * ld + i] * reciprocal;
      column[i] = a[i * ld + k];
      a[i * ld + k] = 0;
    }
    row[k] = reciprocal;
    arithmetic.denseSubtractOuter(d, column, row, a);
    System.arraycopy(row, 0, a, k * ld, d);
  }

  private void swap(double[] a, int first, int second, int step) {
    for (int i = 0; i < d * step; i += step) {
      double held = a[first + i];
      a[first + i] = a[second + i];
      a[second + i] = held;
    }
  }
}
