package fastlssm.internal.kalman;

import org.jspecify.annotations.Nullable;

/**
 * Turns a row's readings into ones with independent noise. With the observed series first, R = L
 * diag(variances) Lᵀ, and L⁻¹y has loadings L⁻¹C. It is redone only when C, R or the gaps change,
 * and allocates nothing.
 */
final class Decorrelation {
  /** The series, with the observed ones first. */
  final int[] order;

  /** How many are observed. */
  int count;

  /** In that order, the rows of C less what the noise of earlier readings explains. */
  final double[][] loadings;

  /** The variance of a reading's noise, given that of the earlier readings. */
  final double[] variances;

  /** In that order, the residuals that {@link #residuals} last found. */
  final double[] values;

  private final double[][] lower;
  private final double[][] rest;
  private final boolean[] seen;
  private @Nullable Equation current;
  private boolean diagonal;

  Decorrelation(int series, int d) {
    order = new int[series];
    loadings = new double[series][d];
    variances = new double[series];
    values = new double[series];
    lower = new double[series][series];
    rest = new double[series][series];
    seen = new boolean[series];
  }

  /** Prepares for a row, and returns whether anything changed. */
  @SuppressWarnings("ReferenceEquality") // Equations are immutable, so identity is a cheap key.
  boolean select(Equation equation, double[] readings) {
    boolean same = equation == current;
    for (int m = 0; m < seen.length; m++) {
      boolean present = !Double.isNaN(readings[m]);
      same &= present == seen[m];
      seen[m] = present;
    }
    if (same) {
      return false;
    }
    current = equation;
    count = 0;
    for (int m = 0, last = seen.length; m < seen.length; m++) {
      order[seen[m] ? count++ : --last] = m;
    }
    FactoredCovariance noise = equation.noise();
    diagonal = noise.diagonal();
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(equation.matrix()[order[i]], 0, loadings[i], 0, loadings[i].length);
      variances[i] = noise.matrix()[order[i]][order[i]];
    }
    if (!diagonal) {
      factorise(noise);
    }
    return true;
  }

  private void factorise(FactoredCovariance noise) {
    for (int i = 0; i < order.length; i++) {
      System.arraycopy(noise.root()[order[i]], 0, rest[i], 0, order.length);
    }
    for (int j = 0; j < count; j++) {
      variances[j] =
          RowMatrices.eliminate(
              rest, noise.weights(), j, RowMatrices.ROUNDING * variances[j], lower);
      for (int i = j + 1; i < order.length; i++) {
        for (int k = 0; k < loadings[i].length; k++) {
          // A reading that repeats another must cancel to 0, or its rounding would pass for signal.
          double left = loadings[i][k] - lower[i][j] * loadings[j][k];
          loadings[i][k] = Math.abs(left) <= 1e-15 * Math.abs(loadings[i][k]) ? 0 : left;
        }
      }
    }
    for (int i = count; i < order.length; i++) {
      variances[i] = RowMatrices.inner(rest[i], noise.weights(), rest[i]);
    }
  }

  /**
   * Sets {@link #values} to the independent residuals of the readings about a state. At a gap it is
   * minus the noise that those residuals predict there.
   */
  void residuals(Equation equation, double[] readings, double[] state, double[] inputs) {
    for (int i = 0; i < order.length; i++) {
      double value = i < count ? readings[order[i]] - equation.mean(order[i], state, inputs) : 0;
      for (int j = 0, end = diagonal ? 0 : Math.min(i, count); j < end; j++) {
        value -= lower[i][j] * values[j];
      }
      values[i] = value;
    }
  }

  /** Returns the covariance of the noise at two gaps, given that of the readings. */
  double gapCovariance(FactoredCovariance noise, int i, int j) {
    if (i == j) {
      return variances[i];
    }
    return diagonal ? 0 : RowMatrices.inner(rest[i], noise.weights(), rest[j]);
  }
}
