package fastlssm.internal.kalman;

import fastlssm.internal.Cholesky;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Least squares for the coefficients of an equation, some of which are held. */
final class HeldRegression {
  private record Cell(int row, int column) {}

  private HeldRegression() {}

  /**
   * Returns the change in the free coefficients that minimises Σ⟨eᵀ noise⁻¹ e⟩. The rows are
   * separate regressions if their noise is independent or their regressors are the same. Otherwise
   * they are one generalised regression.
   *
   * @param ex Σ⟨e xᵀ⟩
   * @param xx Σ⟨x xᵀ⟩
   */
  static double[][] change(
      String name, double[][] ex, double[][] xx, boolean[][] free, FactoredCovariance noise) {
    double[][] change = new double[ex.length][xx.length];
    if (noise.diagonal() || Arrays.stream(free).allMatch(row -> Arrays.equals(row, free[0]))) {
      for (int i = 0; i < ex.length; i++) {
        solve(name, new int[] {i}, new double[] {1}, ex, xx, free, change);
      }
      return change;
    }
    // A row without noise fits exactly already, and cannot change.
    int[] noisy = IntStream.range(0, ex.length).filter(i -> noise.matrix()[i][i] > 0).toArray();
    double[] precision =
        Cholesky.of(noisy.length, RowMatrices.among(noise.matrix(), noisy))
            .orElseThrow(
                () ->
                    new ArithmeticException(
                        "cannot hold single entries of "
                            + name
                            + " while its noise is correlated and singular"))
            .inverse();
    solve(name, noisy, precision, ex, xx, free, change);
    return change;
  }

  private static void solve(
      String name,
      int[] rows,
      double[] precision,
      double[][] ex,
      double[][] xx,
      boolean[][] free,
      double[][] change) {
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < xx.length; j++) {
        if (free[rows[i]][j]) {
          cells.add(new Cell(i, j));
        }
      }
    }
    int size = cells.size();
    double[] normal = new double[size * size];
    double[] right = new double[size];
    for (int f = 0; f < size; f++) {
      Cell cell = cells.get(f);
      for (int g = 0; g < size; g++) {
        normal[f * size + g] =
            precision[cell.row * rows.length + cells.get(g).row]
                * xx[cell.column][cells.get(g).column];
      }
      for (int k = 0; k < rows.length; k++) {
        right[f] += precision[cell.row * rows.length + k] * ex[rows[k]][cell.column];
      }
    }
    double[] solution =
        Cholesky.of(size, normal)
            .orElseThrow(
                () ->
                    new ArithmeticException(
                        "cannot learn %s: a combination of the states is always 0, or repeats the intercept or an input; hold %s fixed"
                            .formatted(name, name)))
            .solve(right);
    for (int f = 0; f < size; f++) {
      change[rows[cells.get(f).row]][cells.get(f).column] = solution[f];
    }
  }
}
