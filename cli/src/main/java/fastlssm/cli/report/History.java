package fastlssm.cli.report;

import fastlssm.Estimates;
import fastlssm.Forecast;
import fastlssm.Outlier;
import fastlssm.Panel;
import java.util.List;

/**
 * The last readings before a forecast, with the series in the forecast's order.
 *
 * @param steps how many rows, which is 0 if there is no history
 * @param reading what was measured, less the outliers
 * @param outliers the readings that were left out, in order of time
 * @param account a sentence that says where the history comes from, or why there is none
 */
public record History(int steps, Panel.Cells reading, List<Outlier> outliers, String account) {
  private static final int MOST_STEPS = 20_000;

  /** A page holds about this many readings whole, and a forecast's cell takes the room of five. */
  private static final int CELLS = 1_000_000;

  /** Returns the most steps of history that a page shows before a forecast. */
  public static int room(Forecast forecast) {
    long spare = CELLS / forecast.names().size() - 5L * forecast.steps();
    return Math.toIntExact(Math.max(3L * forecast.steps(), Math.min(MOST_STEPS, spare)));
  }

  /** Returns no history, for a reason such as "there is no filled.csv beside the model". */
  public static History none(String reason) {
    return new History(
        0,
        (step, m) -> Double.NaN,
        List.of(),
        "No history is shown, because "
            + reason
            + ". Give the readings with --from FILE to see them before the forecast.");
  }

  /** Returns the end of the table that a forecast was made from. */
  public static History of(Estimates estimates, Forecast forecast, String source) {
    Panel panel = estimates.panel();
    int steps = Math.min(panel.steps(), room(forecast));
    int skipped = panel.steps() - steps;
    int[] columns = forecast.names().stream().mapToInt(panel.names()::indexOf).toArray();
    int[] places = panel.names().stream().mapToInt(forecast.names()::indexOf).toArray();
    Estimates screened = estimates.withOutliersReplaced();
    return new History(
        steps,
        (step, m) ->
            columns[m] < 0 || screened.isEstimated(skipped + step, columns[m])
                ? Double.NaN
                : panel.value(skipped + step, columns[m]),
        estimates.outliers().stream()
            .filter(o -> o.step() >= skipped && places[o.series()] >= 0)
            .map(
                o ->
                    new Outlier(
                        o.step() - skipped,
                        places[o.series()],
                        o.reading(),
                        o.expected(),
                        o.standardDeviation()))
            .toList(),
        account(steps, panel.steps(), source));
  }

  /** Returns the sentence for a history of the last so many of a table's steps. */
  public static String account(int shown, long steps, String source) {
    return "The history is the readings in %s%s."
        .formatted(
            source,
            shown < steps
                ? ": the last " + Text.number(shown) + " of its " + Text.count(steps, "step")
                : "");
  }
}
