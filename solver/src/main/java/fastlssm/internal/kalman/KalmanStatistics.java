package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * The expected sufficient statistics of the M-step: sums of an equation's residual e and its
 * regressors x, which are the state, 1 and the inputs. Residuals, unlike raw moments, lose no
 * digits to a large offset.
 */
final class KalmanStatistics {
  private final double[][] ee;
  private final double[][] ex;
  private final double[][] xx;

  /** The size of the terms in each Σ⟨e²⟩, which sets its rounding. */
  private final double[] scale;

  private int count;

  KalmanStatistics(int size, int regressors) {
    ee = new double[size][size];
    ex = new double[size][regressors];
    xx = new double[regressors][regressors];
    scale = new double[size];
  }

  /** Sums e = x[n] − A x[n−1] − b − B u[n], with the A of {@code system}. */
  void addTransitions(KalmanPosterior states, KalmanParameters system) {
    int d = system.states();

    for (int n = 1; n < states.problem().steps(); n++) {
      Equation transition = system.transition(n);
      double[][] a = transition.matrix();
      double[] x = states.mean(n - 1);
      double[] e = states.mean(n);
      double[][] before = states.covariance(n - 1);
      double[][] after = states.covariance(n);
      double[][] cross = states.lagOneCovariance(n - 1);
      double[][] withBefore = RowMatrices.timesTransposed(a, before);
      double[][] withAfter = RowMatrices.copy(after);
      for (int i = 0; i < d; i++) {
        e[i] -= transition.mean(i, x, states.problem().inputs(n));
        scale[i] += after[i][i] + e[i] * e[i];
        for (int j = 0; j < d; j++) {
          withBefore[i][j] = cross[j][i] - withBefore[i][j];
          Matrices.add(-a[i][j], cross[j], withAfter[i]);
        }
      }
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < d; j++) {
          ee[i][j] += e[i] * e[j] + (withAfter[i][j] - Matrices.dot(withBefore[i], a[j]));
        }
      }
      add(e, withBefore, x, before, states.problem().inputs(n));
    }
  }

  /**
   * Sums e = y[n] − C x[n] − d − E u[n], with the C of {@code system}. A gap is one more hidden
   * variable, distributed as under the smoothed system. A row without readings is left out.
   */
  void addReadings(KalmanPosterior states, KalmanParameters system, boolean diagonal) {
    KalmanProblem problem = states.problem();
    int d = system.states();
    int series = system.series();

    Decorrelation row = new Decorrelation(series, d);
    double[] y = new double[series];
    double[] e = new double[series];
    double[][] slope = new double[series][d]; // of e in x
    for (int n = 0; n < problem.steps(); n++) {
      Equation old = problem.system().observation(n);
      Equation now = system.observation(n);
      row.select(old, problem.readings(n, y));
      if (row.count == 0) {
        continue;
      }
      double[] x = states.mean(n);
      double[] u = problem.inputs(n);
      row.residuals(old, y, x, u);
      for (int i = 0; i < series; i++) {
        int m = row.order[i];
        boolean gap = i >= row.count;
        e[m] = (gap ? old.mean(m, x, u) - row.values[i] : y[m]) - now.mean(m, x, u);
        for (int j = 0; j < d; j++) {
          slope[m][j] = (gap ? row.loadings[i][j] : 0) - now.matrix()[m][j];
        }
        for (int j = row.count; gap && j < series; j++) {
          ee[m][row.order[j]] += row.gapCovariance(old.noise(), i, j);
        }
      }
      double[][] covariance = states.covariance(n);
      double[][] withState = RowMatrices.timesTransposed(slope, covariance);
      for (int i = 0; i < series; i++) {
        for (int j = diagonal ? i : 0; j < (diagonal ? i + 1 : series); j++) {
          ee[i][j] += e[i] * e[j] + Matrices.dot(withState[i], slope[j]);
        }
        for (int j = 0; j < d; j++) {
          scale[i] += slope[i][j] * slope[i][j] * covariance[j][j];
        }
      }
      add(e, withState, x, covariance, u);
    }
  }

  /** Sums e = x[0] − m0, whose only regressor is 1. */
  static KalmanStatistics ofStarts(List<KalmanPosterior> sequences, double[] mean) {
    KalmanStatistics sums = new KalmanStatistics(mean.length, 1);
    for (KalmanPosterior states : sequences) {
      double[] e = Matrices.plus(states.mean(0), -1, mean);
      double[][] covariance = states.covariance(0);
      for (int i = 0; i < e.length; i++) {
        Matrices.add(1, Matrices.plus(covariance[i], e[i], e), sums.ee[i]);
      }
      sums.add(e, new double[e.length][0], new double[0], new double[0][], new double[0]);
    }
    return sums;
  }

  private void add(
      double[] e, double[][] withState, double[] state, double[][] covariance, double[] inputs) {
    count++;
    int d = state.length;
    double[] x = Arrays.copyOf(state, xx.length);
    x[d] = 1;
    System.arraycopy(inputs, 0, x, d + 1, inputs.length);
    for (int i = 0; i < e.length; i++) {
      Matrices.add(e[i], x, ex[i]);
      for (int j = 0; j < d; j++) {
        ex[i][j] += withState[i][j];
      }
    }
    for (int i = 0; i < x.length; i++) {
      Matrices.add(x[i], x, xx[i]);
      for (int j = 0; i < d && j < d; j++) {
        xx[i][j] += covariance[i][j];
      }
    }
  }

  /** Returns the least-squares change in the free coefficients behind e. */
  double[][] change(String name, boolean[][] free, FactoredCovariance noise) {
    return HeldRegression.change(name, ex, xx, free, noise);
  }

  /** Returns the mean of ⟨e eᵀ⟩. */
  FactoredCovariance noise(String name) {
    double[][] mean = new double[ee.length][];
    double[] size = new double[ee.length];
    for (int i = 0; i < ee.length; i++) {
      mean[i] = Matrices.scaled(1.0 / count, ee[i]);
      size[i] = Math.max(scale[i], ee[i][i]) / count;
    }
    return FactoredCovariance.ofSum(name, mean, size);
  }
}
