package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.TableReader;
import fastlssm.kernels.Backend;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The default fit on real panels with readings hidden. It prints the table of docs/validation.md.
 * The property {@code fastlssm.panels} is a pattern for the files to run, or {@code all}.
 */
class RealDataTest {
  private static final String QUICK = "(ireland-hourly|beijing).*outages";
  private static final String IRELAND = "ireland-hourly-temperature";
  private static final String BEIJING = "beijing-hourly-pm25";
  private static final String HANGZHOU = "hangzhou-metro";
  private static final List<String> ROWS = new ArrayList<>();

  /**
   * A panel, and one way of hiding its readings.
   *
   * @param limit the greatest RMSE that is accepted
   * @param published the best RMSE that others have published on the same readings, if any
   */
  record Experiment(String title, String panel, String mask, double limit, String published) {
    @Override
    public String toString() {
      return panel + "." + mask;
    }
  }

  /** A hidden reading, its two fills, and whether its 95% interval holds it. */
  private record Cell(double truth, double fill, double line, boolean covered) {}

  static Stream<Experiment> experiments() {
    String wanted = System.getProperty("fastlssm.panels", QUICK);
    return Stream.of(
            new Experiment("Ireland, hourly temperature (°C)", IRELAND, "train", 0.865, ""),
            new Experiment("Ireland, hourly temperature (°C)", IRELAND, "outages", 0.735, ""),
            new Experiment("Ireland, daily maximum (°C)", "ireland-daily-tmax", "train", 1.09, ""),
            new Experiment("Beijing, hourly PM2.5 (µg/m³)", BEIJING, "train", 27.8, ""),
            new Experiment("Beijing, hourly PM2.5 (µg/m³)", BEIJING, "outages", 23.3, ""),
            new Experiment("Hangzhou, metro passengers", HANGZHOU, "random", 26.8, "24.95"),
            new Experiment("Hangzhou, metro passengers", HANGZHOU, "blackouts", 31.5, "28.64"),
            new Experiment("Hangzhou, metro passengers", HANGZHOU, "days", 50.5, "47.38"),
            new Experiment("Logan River (°C)", "logan-river-temperature", "raw", 0.40, ""))
        .filter(e -> wanted.equals("all") || e.toString().matches(".*(" + wanted + ").*"));
  }

  @ParameterizedTest
  @MethodSource("experiments")
  void fillsGapsOnTheSimdPath(Experiment experiment) throws IOException {
    Panel given = read(experiment.toString());
    Fit fit = StateSpaceModel.withDefaults().withThreads(2).fit(given);
    List<Cell> cells =
        hidden(Tables.cells(Tables.real("panels/" + experiment.panel + ".csv")), fit.estimates());
    double rmse = rmse(cells, Cell::fill);
    double coverage = coverage(cells);
    double highest = coverage(cells.subList(4 * cells.size() / 5, cells.size()));
    ROWS.add(
        String.format(
            Locale.ROOT,
            "| %s | %s | %,d × %d | %.4g | %.4g | %s | %.1f%% | %.1f%% |",
            experiment.title,
            experiment.mask,
            given.steps(),
            given.series(),
            rmse,
            rmse(cells, Cell::line),
            experiment.published,
            100 * coverage,
            100 * highest));
    assertAll(
        experiment.toString(),
        () -> assertTrue(rmse <= experiment.limit, "RMSE " + rmse),
        () -> assertEquals(0.95, coverage, 0.02, "coverage"),
        () -> assertTrue(highest >= 0.9 || !experiment.panel.equals(BEIJING), "fifth " + highest),
        () -> assertEquals(Backend.VECTOR, fit.backend()),
        () -> assertEquals(2, fit.threads()));
  }

  @Test
  void soundTemperaturesAreKept() throws IOException {
    Panel panel = read(IRELAND);
    // The screen needs no fitted model, so the briefest fit flags what the default one does.
    Fit fit =
        StateSpaceModel.withLatentDimension(1).withResiduals(false).withIterations(1).fit(panel);
    long readings = (long) panel.steps() * panel.series() - panel.missing();
    int flagged = fit.estimates().outliers().size();
    assertTrue(1000L * flagged < readings, flagged + " of " + readings);
  }

  @AfterAll
  static void printTheTable() {
    if (!ROWS.isEmpty()) {
      System.out.println(
          "| Panel | Hidden | Steps × series | RMSE | Linear interpolation | Best published"
              + " | Coverage | In the highest fifth |");
      System.out.println("| --- ".repeat(8) + "|");
      ROWS.forEach(System.out::println);
    }
  }

  private static Panel read(String name) throws IOException {
    return TableReader.withDefaults().read(Tables.real("panels/" + name + ".csv")).panel();
  }

  /** Returns the readings that the truth has and the fit lacked, from the lowest fill upwards. */
  private static List<Cell> hidden(double[][] truth, Estimates estimates) {
    Panel given = estimates.panel();
    List<Cell> cells = new ArrayList<>();
    for (int m = 0; m < given.series(); m++) {
      int before = -1;
      for (int after = 0; after <= given.steps(); after++) {
        if (after < given.steps() && Double.isNaN(given.value(after, m))) {
          continue;
        }
        double first = given.value(before < 0 ? after : before, m);
        double last = after == given.steps() ? first : given.value(after, m);
        for (int n = before + 1; n < after; n++) {
          double y = truth[n][m];
          if (!Double.isNaN(y)) {
            double line = first + (last - first) * (n - before) / (after - before);
            boolean covered = estimates.lower(n, m, 0.95) <= y && y <= estimates.upper(n, m, 0.95);
            cells.add(new Cell(y, estimates.filled(n, m), line, covered));
          }
        }
        before = after;
      }
    }
    cells.sort(Comparator.comparingDouble(Cell::fill));
    return cells;
  }

  private static double rmse(List<Cell> cells, ToDoubleFunction<Cell> fill) {
    return Math.sqrt(
        cells.stream().mapToDouble(c -> Math.pow(fill.applyAsDouble(c) - c.truth, 2)).sum()
            / cells.size());
  }

  private static double coverage(List<Cell> cells) {
    return (double) cells.stream().filter(Cell::covered).count() / cells.size();
  }
}
