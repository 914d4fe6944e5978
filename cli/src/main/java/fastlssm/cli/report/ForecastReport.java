package fastlssm.cli.report;

import fastlssm.Forecast;
import fastlssm.Timeline;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The content of a forecast's {@code report.html}. */
public final class ForecastReport {
  private static final String TITLE = "Forecast report";

  /** A page's title lies within so many bytes of its start. */
  private static final int HEAD_BYTES = 2000;

  private ForecastReport() {}

  /** Returns the report's name in a folder, where it must not replace another kind of report. */
  public static String nameIn(Path folder) throws IOException {
    Path file = folder.resolve(FitReport.NAME);
    if (!Files.isRegularFile(file)) {
      return FitReport.NAME;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
      return head.contains(Text.element("title", TITLE)) ? FitReport.NAME : "forecast-report.html";
    }
  }

  /** Returns the page, with notes such as how its input was read. */
  public static Page of(
      Forecast forecast, History history, List<String> warnings, List<String> notes) {
    Timeline future = forecast.timeline();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Series", Text.number(forecast.names().size()));
    facts.put("Steps ahead", Text.number(forecast.steps()));
    facts.put("Steps of history shown", Text.number(history.steps()));
    String span = future.label(0) + " to " + future.label(forecast.steps() - 1);
    Page page =
        new Page(TITLE, "fastlssm · " + span)
            .facts(facts)
            .warnings(warnings)
            .section(history.steps() > 0 ? "History and forecast" : "Forecast")
            .paragraph(
                "The line is the expected reading. Each band should hold that share of the"
                    + " readings at a step; fastlssm evaluate --horizon tests this on past data. "
                    + history.account())
            .series(fan(forecast, history), 1);
    return notes.isEmpty() ? page : page.section("Notes").list(notes);
  }

  private static SeriesSource fan(Forecast forecast, History history) {
    int origin = history.steps();
    return new SeriesSource(
        forecast.timeline().from(-origin),
        origin + forecast.steps(),
        forecast.names(),
        (step, m) -> step < origin ? history.reading().at(step, m) : Double.NaN,
        (step, m) -> step < origin ? Double.NaN : forecast.mean(step - origin, m),
        band(forecast, origin, 0.95),
        List.of(band(forecast, origin, 0.8), band(forecast, origin, 0.5)),
        origin,
        history.outliers(),
        true,
        "Forecast");
  }

  private static SeriesSource.Band band(Forecast forecast, int origin, double probability) {
    return (step, m) ->
        step < origin
            ? new double[] {Double.NaN, Double.NaN}
            : new double[] {
              forecast.lower(step - origin, m, probability),
              forecast.upper(step - origin, m, probability)
            };
  }
}
