package fastlssm.cli.report;

import fastlssm.Panel;
import fastlssm.internal.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The markup of charts whose size has a fixed bound: a figure that holds its data as JSON. */
final class Figures {
  private static final int MAP_ROWS = 120;
  private static final int MAP_COLUMNS = 900;
  private static final int MATRIX_ROWS = 60;
  private static final int MATRIX_COLUMNS = 400;
  private static final int LINES = 10;

  private Figures() {}

  static String figure(String kind, Map<String, ?> data, String reduction) {
    String caption = reduction.isBlank() ? "" : Text.element("figcaption", reduction.strip());
    String open = "<figure data-chart=\"" + kind + "\"><script type=\"application/json\">";
    return String.join("", open, Json.forScript(data), "</script>", caption, "</figure>");
  }

  static String lines(String xName, String yName, List<Line> lines) {
    List<Line> shown = lines.subList(0, Math.min(LINES, lines.size()));
    return figure(
        "lines",
        Map.of("x", xName, "y", yName, "lines", shown.stream().map(Line::data).toList()),
        first(shown.size(), lines.size(), "lines")
            + (shown.stream().anyMatch(Line::thinned)
                ? "Long lines are thinned to their local extremes."
                : ""));
  }

  static String matrix(List<String> rows, List<String> columns, Panel.Cells cells) {
    int height = Math.min(MATRIX_ROWS, rows.size());
    int width = Math.min(MATRIX_COLUMNS, columns.size());
    double[] values = new double[height * width];
    Arrays.setAll(values, i -> cells.at(i / width, i % width));
    return figure(
        "matrix",
        Map.of(
            "rows", Text.names(rows.subList(0, height)),
            "columns", Text.names(columns.subList(0, width)),
            "data", PackedArrays.pack(values)),
        first(height, rows.size(), "rows") + first(width, columns.size(), "columns"));
  }

  static String gaps(Panel panel) {
    int steps = panel.steps();
    int group = Bins.count(panel.series(), MAP_ROWS);
    int width = Bins.count(steps, MAP_COLUMNS);
    int columns = Bins.count(steps, width);
    double[] shares = new double[Bins.count(panel.series(), group) * columns];
    List<String> rows = new ArrayList<>();
    for (int top = 0; top < panel.series(); top += group) {
      int size = Math.min(group, panel.series() - top);
      for (int column = 0; column < columns; column++) {
        int from = column * width;
        int length = Math.min(width, steps - from);
        long gaps = 0;
        for (int m = top; m < top + size; m++) {
          gaps += gaps(panel, m, from, from + length);
        }
        // The floor keeps one gap among very many cells from being rounded to none.
        shares[rows.size() * columns + column] =
            gaps == 0 ? 0 : Math.max(1e-4, (double) gaps / size / length);
      }
      rows.add(Text.clip(panel.names().get(top), Text.NAME) + (size > 1 ? " +" + (size - 1) : ""));
    }
    return figure(
        "gaps",
        Map.of(
            "time",
            TimeAxis.of(panel.timeline(), steps),
            "width",
            width,
            "rows",
            rows,
            "data",
            PackedArrays.pack(shares)),
        (width > 1 ? "Each column covers " + Text.count(width, "step") + ". " : "")
            + (group > 1 ? "Each row covers " + Text.number(group) + " series." : ""));
  }

  private static int gaps(Panel panel, int series, int from, int to) {
    int gaps = 0;
    for (int step = from; step < to; step++) {
      gaps += SeriesSource.gap(panel.value(step, series));
    }
    return gaps;
  }

  private static String first(int shown, int all, String things) {
    return shown == all
        ? ""
        : "The first " + shown + " of " + Text.number(all) + " " + things + " are shown. ";
  }
}
