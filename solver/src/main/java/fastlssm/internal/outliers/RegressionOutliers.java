package fastlssm.internal.outliers;

import fastlssm.Panel;
import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds spikes in responses, judged by what a robust regression on the covariates leaves. */
public final class RegressionOutliers {
  /** The least residual that is left out, as a multiple of the scale of the residuals' changes. */
  private static final double ABSURD = 8;

  /** Residuals beyond this multiple of their median size get Huber's smaller weights. */
  private static final double HUBER = 2;

  private static final int MOST_ITERATIONS = 100;
  private static final double RIDGE = 1e-9;

  private RegressionOutliers() {}

  /**
   * Returns the steps of each series' spikes.
   *
   * @param responses y, with NaN for a gap
   * @param covariates each one's values, without the intercept
   * @param plan the threads to use
   */
  public static BitSet[] find(Panel responses, List<Panel> covariates, Plan plan) {
    double[][] residuals = new double[responses.series()][];
    double[][] allowances = new double[responses.series()][responses.steps()];
    plan.forEach(
        residuals.length, m -> residuals[m] = residuals(responses, covariates, m, allowances[m]));
    BitSet[] flagged = Outliers.find(residuals, new int[0], plan);
    plan.forEach(residuals.length, m -> keepAbsurd(residuals[m], allowances[m], flagged[m]));
    return flagged;
  }

  /** Clears all flags but those of large spikes, since drifting coefficients explain the rest. */
  private static void keepAbsurd(double[] residuals, double[] allowances, BitSet flagged) {
    if (flagged.isEmpty()) {
      return;
    }
    Runs runs = Runs.of(residuals, new BitSet());
    double[] changes = runs.sortedChanges(1);
    double least = ABSURD * Spread.of(changes, changes.length).scale();
    BitSet absurd = new BitSet();
    for (int i = 0; i < runs.count(); i++) {
      if (flagged.get(runs.starts()[i])
          && Math.abs(Scores.residual(runs.values(), 0, runs.count(), i, 9))
              > least * allowances[runs.starts()[i]]) {
        runs.mark(i, residuals, absurd);
      }
    }
    flagged.and(absurd);
  }

  /**
   * Returns a series' residuals, or only gaps if its responses are too few or too often equal. Each
   * step's allowance is set to the factor by which its limit is to be widened.
   */
  private static double[] residuals(
      Panel responses, List<Panel> covariates, int series, double[] allowances) {
    double[] out = new double[responses.steps()];
    Arrays.fill(out, Double.NaN);
    int[] steps =
        IntStream.range(0, out.length)
            .filter(t -> !Double.isNaN(responses.value(t, series)))
            .toArray();
    int count = steps.length;
    if (count < 2 * covariates.size() + 6) {
      return out;
    }
    double[] y = Arrays.stream(steps).mapToDouble(t -> responses.value(t, series)).toArray();
    double median = Robust.median(y, 0, count);
    Arrays.setAll(y, i -> y[i] - median);
    double typical = medianSize(y);
    double[][] x = regressors(covariates, series, steps);
    double[] weights = new double[count];
    Arrays.fill(weights, 1);
    Cholesky gram = gram(x, weights);
    if (typical == 0 || gram == null) {
      return out;
    }
    double[] residuals = huberResiduals(x, y, 1e-6 * typical);
    // Coefficients drift, so a response is less certain where its covariates are unusual.
    double[] leverages =
        Arrays.stream(x).mapToDouble(row -> Matrices.dot(row, gram.solve(row))).toArray();
    double usual = medianSize(leverages);
    for (int i = 0; i < count; i++) {
      // Rounding hides the arithmetic's own errors where the covariates explain everything.
      out[steps[i]] = Math.rint(1e4 * residuals[i] / typical);
      allowances[steps[i]] = Math.sqrt(Math.max(1, leverages[i] / usual));
    }
    return out;
  }

  /** Returns a row for each step: a constant, and the covariates centred and scaled. */
  private static double[][] regressors(List<Panel> covariates, int series, int[] steps) {
    double[][] x = new double[steps.length][covariates.size() + 1];
    for (int j = 0; j < covariates.size(); j++) {
      Panel covariate = covariates.get(j);
      double first = covariate.value(steps[0], series);
      double[] values =
          Arrays.stream(steps).mapToDouble(t -> covariate.value(t, series) - first).toArray();
      double mean = Arrays.stream(values).average().orElseThrow();
      double size = Arrays.stream(values).map(Math::abs).max().orElseThrow();
      for (int i = 0; i < steps.length; i++) {
        x[i][j + 1] = size == 0 ? 0 : (values[i] - mean) / size;
      }
    }
    for (double[] row : x) {
      row[0] = 1;
    }
    return x;
  }

  /** Reweights least squares until the fit has stopped moving. */
  private static double[] huberResiduals(double[][] x, double[] y, double leastScale) {
    double[] residuals = y.clone();
    double[] weights = new double[y.length];
    double scale = medianSize(y);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] cross = new double[x[0].length];
      for (int i = 0; i < y.length; i++) {
        weights[i] = Math.min(1, HUBER * scale / Math.abs(residuals[i]));
        for (int j = 0; j < cross.length; j++) {
          cross[j] += weights[i] * x[i][j] * y[i];
        }
      }
      Cholesky gram = gram(x, weights);
      if (gram == null) {
        break;
      }
      double[] coefficients = gram.solve(cross);
      double moved = 0;
      for (int i = 0; i < y.length; i++) {
        double residual = y[i] - Matrices.dot(coefficients, x[i]);
        moved = Math.max(moved, Math.abs(residual - residuals[i]));
        residuals[i] = residual;
      }
      scale = Math.max(leastScale, medianSize(residuals));
      if (moved < 0.1 * scale) {
        break;
      }
    }
    return residuals;
  }

  /** Factorises XᵀWX, with a ridge for covariates that are constant or repeat others. */
  private static @Nullable Cholesky gram(double[][] x, double[] weights) {
    int d = x[0].length;
    double[] sums = Matrices.identity(d, RIDGE);
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < d; j++) {
        for (int k = 0; k <= j; k++) {
          sums[j * d + k] += weights[i] * x[i][j] * x[i][k];
        }
      }
    }
    return Cholesky.of(d, sums).orElse(null);
  }

  private static double medianSize(double[] values) {
    return Robust.median(Arrays.stream(values).map(Math::abs).toArray(), 0, values.length);
  }
}
