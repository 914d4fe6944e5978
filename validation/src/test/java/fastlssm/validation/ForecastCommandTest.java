package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.Backtest;
import fastlssm.data.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code forecast} with its report, and {@code evaluate --horizon}. */
class ForecastCommandTest {
  private static final String NAMES = "a,\"=b, \"\"c\"\"\"";

  @TempDir Path folder;

  /** A daily wave with noise, a gap at steps 100 to 109, and a fault at step 200. */
  private static double reading(int n, int m) {
    double wave = 10 + m + 3 * Math.sin(n * Math.PI / 12) + Math.sin(n * n + m) / 3;
    return n / 10 == 10 ? Double.NaN : n == 200 && m == 1 ? 7999 : wave;
  }

  private Path table(String name, String names, int steps, Panel.Cells cells) throws IOException {
    StringBuilder csv = new StringBuilder("time," + names + "\n");
    for (int n = 0; n < steps; n++) {
      csv.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(n));
      csv.append(',').append(cells.at(n, 0)).append(',').append(cells.at(n, 1)).append('\n');
    }
    return Files.writeString(folder.resolve(name), csv);
  }

  private Path table(int steps) throws IOException {
    return table(steps + ".csv", NAMES, steps, ForecastCommandTest::reading);
  }

  private Path fit(String out, Object... arguments) {
    Stream<Object> fixed = Stream.of("fit", "--dim", 1, "--out", folder.resolve(out));
    Run.of(Stream.concat(fixed, Stream.of(arguments)).toArray()).succeeded();
    return folder.resolve(out).resolve("model.json");
  }

  private Run forecast(Path model, Object... options) {
    Stream<Object> fixed = Stream.of("forecast", model, "--steps", 6, "--out", folder);
    return Run.of(Stream.concat(fixed, Stream.of(options)).toArray());
  }

  private String report(Path model, Object... options) throws IOException {
    forecast(model, options).succeeded();
    return Files.readString(folder.resolve("report.html"));
  }

  /** Returns the first packed arrays of a report's chart, up to the end of their text. */
  private static List<String> chart(String html) {
    return Stream.of(html.split("\"data\" ?: ?\"", -1))
        .skip(1)
        .map(rest -> rest.substring(0, rest.indexOf('"')))
        .toList();
  }

  @Test
  void forecastsFromTheEndOfANewerTable() throws IOException {
    Path model = fit("fit", table(300));
    Path newer = table(353);
    String err = forecast(model, "--from", newer).succeeded().err();
    assertTrue(err.contains("warning: ") && err.contains("outlier"), err);
    Forecast expected =
        FittedModel.read(model).apply(TableReader.withDefaults().read(newer).panel()).forecast(6);
    Path written = folder.resolve("forecast.csv");
    assertTrue(Files.readAllLines(written).get(1).startsWith("2024-01-15 17:00:00,"));
    assertArrayEquals(
        new double[] {expected.mean(5, 0), expected.mean(5, 1)}, Tables.cells(written)[5], 1e-9);
    assertFalse(forecast(model, "--from", newer, "--no-outliers").err().contains("outlier"));

    Path other = table("other.csv", "new,a", 320, (n, m) -> reading(n, 0) + 1 - m);
    assertTrue(report(model, "--from", other).contains("&#39;new&#39; is not in the model"));
    err = forecast(model, "--from", other, "--columns", "a").succeeded().err();
    assertTrue(err.contains("is absent") && !err.contains("not in the model"), err);
    forecast(model, "--columns", "a").refused("need --from");
    forecast(model, "--from", written).refused("would overwrite the input");
  }

  @Test
  void theFitsFilesGiveTheSameHistoryAsItsTable() throws IOException {
    Path table = table(300);
    for (Path model :
        List.of(fit("one", table), fit("two", table(250), table, "--replace-outliers"))) {
      String html = report(model);
      assertTrue(html.contains("the readings in the fit&#39;s filled"));
      assertTrue(html.contains("[[200,1,7999"), "the outlier is marked");
      List<String> given = chart(report(model, "--from", table));
      assertEquals(2, given.size());
      // The first 800 characters hold the range, the gaps and most of the readings.
      for (int m = 0; m < 2; m++) {
        assertEquals(given.get(m).substring(0, 800), chart(html).get(m).substring(0, 800));
      }
    }
  }

  @Test
  void filesThatAreNotTheModelsGiveNoHistory() throws IOException {
    Path model = fit("fit", table(300));
    Path other = fit("other", table("other.csv", NAMES, 300, (n, m) -> 2 * reading(n, m)));
    assertTrue(
        report(Files.copy(model, folder.resolve("alone.json"))).contains("do not lie beside"));
    Files.copy(model, other, StandardCopyOption.REPLACE_EXISTING);
    assertTrue(report(other).contains("does not name it"));
    Path filled = model.resolveSibling("filled.csv");
    Files.write(filled, Files.readAllLines(filled).subList(0, 290));
    assertTrue(report(model).contains("does not have the model&#39;s row"));
    Files.delete(filled);
    assertTrue(report(model).contains("No history is shown"));
  }

  @Test
  void aFitsReportAndOutliersAreKept() throws IOException {
    Path model = fit("fit", table(300));
    Path out = folder.resolve("fit");
    String report = Files.readString(out.resolve("report.html"));
    Run.of("forecast", model, "--steps", 6, "--out", out).refused("choose another folder");
    Files.delete(out.resolve("filled.csv"));
    String err = Run.of("forecast", model, "--steps", 6, "--out", out).succeeded().err();
    assertTrue(err.contains("forecast-report.html"), err);
    assertEquals(report, Files.readString(out.resolve("report.html")));
    assertTrue(Files.readString(out.resolve("forecast-report.html")).contains("Forecast report"));
    assertTrue(Files.exists(out.resolve("outliers.csv")));
  }

  @Test
  void evaluatePrintsTheBacktestByHorizon() throws IOException {
    Path table = table("waves.csv", NAMES, 400, (n, m) -> reading(n + 216, m));
    Run run = Run.of("evaluate", table, "--horizon", 10, "--dim", 1).succeeded();
    List<List<String>> rows = run.out().lines().skip(1).map(r -> List.of(r.split(" +"))).toList();
    assertEquals(
        List.of("1", "2", "3", "4-6", "7-10", "all", "standardised"),
        rows.stream().map(row -> row.get(0)).toList());
    Backtest backtest = Backtest.of(TableReader.withDefaults().read(table).panel(), 10);
    Backtest.Scores scores =
        backtest
            .score(StateSpaceModel.withLatentDimension(1).fit(backtest.training()).model())
            .over(3, 6);
    assertEquals(
        String.format(
            Locale.ROOT,
            "4-6 666 %.4g %.1f%% %.4g %.4g",
            scores.model().rmse(),
            100 * scores.model().coverage(),
            scores.lastValue().rmse(),
            scores.lastSeason().rmse()),
        String.join(" ", rows.get(3)));
    assertTrue(run.err().contains("a season is 24 steps"), run.err());
    assertFalse(run.err().contains("worse"), run.err());
    Run.of("evaluate", table, "--horizon", 400).refused("too few of the 400 rows");
  }

  @Test
  void evaluateWarnsOfEachBaselineThatWins() throws IOException {
    Path repeating = table("repeating.csv", NAMES, 200, (n, m) -> Math.sin(n % 24 * (n % 24) + m));
    String err = Run.of("evaluate", repeating, "--horizon", 2, "--plain").succeeded().err();
    assertTrue(err.contains("repeating the last season: at steps 1, 2, and overall"), err);
    Path stopped = table("stopped.csv", NAMES, 200, (n, m) -> n < 139 ? Math.sin(n * n + m) : 1);
    err = Run.of("evaluate", stopped, "--horizon", 2, "--plain").succeeded().err();
    assertTrue(
        err.contains("warning: the model forecasts worse than repeating the last value"), err);
  }
}
