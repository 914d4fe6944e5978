package fastlssm.cli.data;

import fastlssm.Panel;
import fastlssm.hierarchy.HierarchicalForecasts;

/**
 * How forecasts fared against the responses.
 *
 * @param count the responses that were scored
 * @param meanSquaredError NaN if there were none
 * @param coverage the share within their 95% intervals, or NaN
 */
public record ForecastScore(long count, double meanSquaredError, double coverage) {
  private static final double NORMAL_95 = 1.959963984540054;

  /** Scores some series from a step on. */
  public static ForecastScore of(
      Panel responses,
      HierarchicalForecasts forecasts,
      int firstStep,
      int fromSeries,
      int toSeries) {
    long count = 0;
    double covered = 0;
    double squares = 0;
    for (int i = fromSeries; i < toSeries; i++) {
      for (int t = firstStep; t < responses.steps(); t++) {
        if (!Double.isNaN(responses.value(t, i))) {
          double error = responses.value(t, i) - forecasts.means().value(t, i);
          count++;
          squares += error * error;
          covered +=
              Math.abs(error) <= NORMAL_95 * forecasts.standardDeviations().value(t, i) ? 1 : 0;
        }
      }
    }
    return new ForecastScore(count, squares / (double) count, covered / (double) count);
  }
}
