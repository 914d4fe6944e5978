package fastlssm.data;

import fastlssm.Panel;
import fastlssm.internal.holdout.Errors;

/**
 * How estimates fared against readings. Without a reading, every figure but the count is NaN.
 *
 * @param count the number of readings that were scored
 * @param meanSquaredError in the square of the readings' unit
 * @param meanAbsoluteError in the readings' unit
 * @param coverage the share of readings within 1.96 standard deviations of their estimate, from 0
 *     to 1; it is near 0.95 if the intervals are right
 */
public record Score(
    long count, double meanSquaredError, double meanAbsoluteError, double coverage) {
  /**
   * Scores every reading of a panel. An estimate that is NaN makes the errors NaN.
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

  static Score of(Errors errors) {
    return new Score(errors.count(), errors.mse(), errors.mae(), errors.coverage());
  }

  /** Returns the root mean squared error, in the readings' unit. */
  public double rmse() {
    return Math.sqrt(meanSquaredError);
  }
}
