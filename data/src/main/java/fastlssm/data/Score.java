package fastlssm.data;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.data.internal.score.Angles;
import fastlssm.internal.holdout.Errors;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * How estimates fared against readings. Without a reading, every figure but the count is NaN.
 *
 * @param count the number of readings that were scored
 * @param meanSquaredError in the square of the readings' unit
 * @param meanAbsoluteError in the readings' unit
 * @param coverage the share of readings within their 95% interval, from 0 to 1; it is near 0.95 if
 *     the intervals are right
 */
public record Score(
    long count, double meanSquaredError, double meanAbsoluteError, double coverage) {
  /**
   * Scores every reading of a panel, with intervals of ±1.96 standard deviations. An estimate that
   * is NaN makes the errors NaN.
   *
   * @param truth the readings, N steps × M series, with NaN in each cell that is not to be scored
   * @param mean the estimate of each cell, such as {@code fit::mean}
   * @param standardDeviation that of a reading about its estimate, in the readings' unit
   */
  public static Score of(Panel truth, Panel.Cells mean, Panel.Cells standardDeviation) {
    Errors errors = new Errors();
    for (int m = 0; m < truth.series(); m++) {
      for (int n = 0; n < truth.steps(); n++) {
        if (!Double.isNaN(truth.value(n, m))) {
          errors.add(mean.at(n, m) - truth.value(n, m), standardDeviation.at(n, m));
        }
      }
    }
    return of(errors);
  }

  /**
   * Scores every reading of a panel against a model's own intervals, which may be asymmetric. The
   * error of an angle is taken the shorter way round.
   *
   * @param truth the readings, with the steps and series of the estimates, and NaN in each cell
   *     that is not to be scored
   * @param model the model that made the estimates
   * @param estimates such as {@code fit.estimates()}
   */
  public static Score of(Panel truth, FittedModel model, Estimates estimates) {
    Panel panel = estimates.panel();
    if (truth.steps() != panel.steps() || !truth.names().equals(panel.names())) {
      throw new IllegalArgumentException("the truth and the estimates differ in steps or series");
    }
    List<DoubleBinaryOperator> differences = Angles.differences(model, truth.names());
    Errors errors = new Errors();
    for (int m = 0; m < truth.series(); m++) {
      for (int n = 0; n < truth.steps(); n++) {
        double y = truth.value(n, m);
        if (!Double.isNaN(y)) {
          errors.add(
              differences.get(m).applyAsDouble(estimates.mean(n, m), y),
              covers(estimates, n, m, y));
        }
      }
    }
    return of(errors);
  }

  static boolean covers(Estimates estimates, int step, int series, double reading) {
    return Angles.holds(
        estimates.lower(step, series, 0.95), estimates.upper(step, series, 0.95), reading);
  }

  static Score of(Errors errors) {
    return new Score(errors.count(), errors.mse(), errors.mae(), errors.coverage());
  }

  /** Returns the score of all the readings of several scores. */
  static Score pooled(List<Score> scores) {
    long count = 0;
    double squares = 0;
    double absolute = 0;
    double covered = 0;
    for (Score score : scores) {
      if (score.count > 0) {
        count += score.count;
        squares += (double) score.count * score.meanSquaredError;
        absolute += (double) score.count * score.meanAbsoluteError;
        covered += (double) score.count * score.coverage;
      }
    }
    double all = (double) count;
    return new Score(count, squares / all, absolute / all, covered / all);
  }

  /** Returns the root mean squared error, in the readings' unit. */
  public double rmse() {
    return Math.sqrt(meanSquaredError);
  }
}
