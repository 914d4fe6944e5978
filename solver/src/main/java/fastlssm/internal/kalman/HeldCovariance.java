package fastlssm.internal.kalman;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import java.util.ArrayList;
import java.util.List;

/**
 * The maximum-likelihood covariance when some entries are held. Zeros that are held cut it into
 * independent blocks. A block that is wholly free takes the sample covariance. One that is partly
 * held has no closed form, and takes steps of Fisher scoring, each of which raises the likelihood.
 */
final class HeldCovariance {
  private static final int STEPS = 10;
  private static final double SHORTEST = 1e-6;

  private HeldCovariance() {}

  /** Returns the successor of {@code current}, given the residuals' covariance. */
  static FactoredCovariance of(
      String name, FactoredCovariance current, FactoredCovariance sample, boolean[][] free) {
    int size = free.length;
    double[][] out = RowMatrices.copy(current.matrix());
    boolean[] done = new boolean[size];
    for (int first = 0; first < size; first++) {
      if (done[first]) {
        continue;
      }
      int[] block = block(first, current.matrix(), free, done);
      int n = block.length;
      List<int[]> cells = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          if (free[block[i]][block[j]]) {
            cells.add(new int[] {i, j});
          }
        }
      }
      double[] target = RowMatrices.among(sample.matrix(), block);
      double[] found =
          cells.size() == n * (n + 1) / 2
              ? target
              : scored(name, n, RowMatrices.among(out, block), target, cells);
      for (int p = 0; p < n * n; p++) {
        out[block[p / n]][block[p % n]] = found[p];
      }
    }
    return FactoredCovariance.of(name, out, size);
  }

  /** Returns the rows that entries which are free, or not zero, tie to one row. */
  private static int[] block(int first, double[][] matrix, boolean[][] free, boolean[] done) {
    List<Integer> rows = new ArrayList<>(List.of(first));
    done[first] = true;
    for (int next = 0; next < rows.size(); next++) {
      for (int j = 0, i = rows.get(next); j < done.length; j++) {
        if (!done[j] && (free[i][j] || matrix[i][j] != 0)) {
          done[j] = true;
          rows.add(j);
        }
      }
    }
    return rows.stream().mapToInt(row -> row).toArray();
  }

  private static double[] scored(
      String name, int n, double[] start, double[] sample, List<int[]> cells) {
    double[] now = start;
    for (int step = 0; step < STEPS && !cells.isEmpty(); step++) {
      double[] w =
          Cholesky.of(n, now)
              .orElseThrow(
                  () ->
                      new ArithmeticException(
                          "cannot hold single entries of a singular "
                              + name
                              + "; hold the whole row of a variance that is 0"))
              .inverse();
      double[] direction = direction(n, w, Matrices.plus(sample, -1, now), cells);
      double before = deviance(n, now, sample);
      double length = 1;
      while (!(deviance(n, Matrices.plus(now, length, direction), sample) < before)) {
        length /= 2;
        if (length < SHORTEST) {
          return now;
        }
      }
      now = Matrices.plus(now, length, direction);
    }
    return now;
  }

  /** Projects the misfit onto the free entries, in the metric of the precision W. */
  private static double[] direction(int n, double[] w, double[] misfit, List<int[]> cells) {
    double[] gradient = Matrices.congruence(n, w, misfit);
    int size = cells.size();
    double[] information = new double[size * size];
    double[] right = new double[size];
    for (int f = 0; f < size; f++) {
      int i = cells.get(f)[0] * n;
      int j = cells.get(f)[1];
      right[f] = gradient[i + j];
      for (int g = 0; g < size; g++) {
        int[] other = cells.get(g);
        information[f * size + g] =
            w[i + other[0]] * w[j * n + other[1]] + w[i + other[1]] * w[j * n + other[0]];
      }
    }
    double[] solution =
        Cholesky.of(size, information).map(factor -> factor.solve(right)).orElse(new double[size]);
    double[] direction = new double[n * n];
    for (int f = 0; f < size; f++) {
      direction[cells.get(f)[0] * n + cells.get(f)[1]] += solution[f];
      direction[cells.get(f)[1] * n + cells.get(f)[0]] += solution[f];
    }
    return direction;
  }

  /** Returns log det Σ + tr(Σ⁻¹S), or infinity if Σ is not positive definite. */
  private static double deviance(int n, double[] covariance, double[] sample) {
    return Cholesky.of(n, covariance)
        .map(factor -> factor.logDeterminant() + Matrices.dot(factor.inverse(), sample))
        .orElse(Double.POSITIVE_INFINITY);
  }
}
