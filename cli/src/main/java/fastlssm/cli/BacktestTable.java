package fastlssm.cli;

import fastlssm.data.Backtest;
import fastlssm.data.Score;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** A backtest's scores as {@code evaluate --horizon} prints them. */
final class BacktestTable {
  private static final String ROW = "%-12s %9s %10s %13s %16s %17s";
  private static final String ALL = "all";
  private static final String STANDARDISED = "standardised";

  private final Backtest.Result result;
  private final Map<String, Backtest.Scores> rows = new LinkedHashMap<>();

  /** The first three steps ahead have a row each, and later rows double in width. */
  BacktestTable(Backtest.Result result) {
    this.result = result;
    int horizon = result.byStep().size();
    for (int from = 0; from < horizon; ) {
      int to = Math.min(horizon, from < 3 ? from + 1 : 2 * from);
      rows.put(to == from + 1 ? String.valueOf(to) : (from + 1) + "-" + to, result.over(from, to));
      from = to;
    }
    rows.put(ALL, result.over(0, horizon));
    rows.put(STANDARDISED, result.standardisedOver(0, horizon));
  }

  /** Returns the table, without a line break at its end. */
  String text() {
    List<String> lines = new ArrayList<>();
    lines.add(
        ROW.formatted(
            "steps ahead", "cells", "RMSE", "95% coverage", "last value RMSE", "last season RMSE"));
    rows.forEach(
        (name, scores) -> {
          Score model = scores.model();
          lines.add(
              ROW.formatted(
                  name,
                  model.count(),
                  rmse(model),
                  model.count() == 0
                      ? "-"
                      : String.format(Locale.ROOT, "%.1f%%", 100 * model.coverage()),
                  rmse(scores.lastValue()),
                  result.season() == 1 ? "-" : rmse(scores.lastSeason())));
        });
    return String.join("\n", lines);
  }

  private static String rmse(Score score) {
    return score.count() == 0 ? "-" : String.format(Locale.ROOT, "%.4g", score.rmse());
  }

  /** Returns a warning for each baseline that beats the model in some row. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>(losses("value", Backtest.Scores::lastValue));
    if (result.season() > 1) {
      warnings.addAll(losses("season", Backtest.Scores::lastSeason));
    }
    return warnings;
  }

  private List<String> losses(String name, Function<Backtest.Scores, Score> baseline) {
    List<String> lost = new ArrayList<>();
    rows.forEach(
        (row, scores) -> {
          Score other = baseline.apply(scores);
          // A loss too small to show in the table is a tie.
          if (scores.model().rmse() > other.rmse() && !rmse(scores.model()).equals(rmse(other))) {
            lost.add(row);
          }
        });
    List<String> places = new ArrayList<>();
    boolean overall = lost.remove(ALL);
    boolean standardised = lost.remove(STANDARDISED);
    if (!lost.isEmpty()) {
      places.add("at steps " + String.join(", ", lost));
    }
    if (overall || standardised) {
      places.add(overall ? "overall" : "overall once the series are standardised");
    }
    return places.isEmpty()
        ? List.of()
        : List.of(
            "the model forecasts worse than repeating the last %s: %s"
                .formatted(name, String.join(", and ", places)));
  }
}
