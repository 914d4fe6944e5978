package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Known inputs, as the commands show them. Sales depend on a price and a holiday flag. */
class InputsCommandTest {
  private static final int STEPS = 300;
  private static final int AHEAD = 10;
  private static final int GAP = 100;
  private static final int NO_PRICE = 200;
  private static final LocalDate START = LocalDate.of(2023, 1, 1);
  private static final double[] PRICE = new double[STEPS + AHEAD];
  private static final double[] SALES = new double[STEPS + AHEAD];

  @TempDir static Path folder = Path.of("");

  @BeforeAll
  static void fit() throws IOException {
    Random random = new Random(3);
    for (int n = 0; n < SALES.length; n++) {
      PRICE[n] = Math.rint(random.nextDouble(200, 400)) / 100;
      SALES[n] = 100 - 12 * PRICE[n] + 30 * holiday(n) + 0.5 * random.nextGaussian();
    }
    Run.of("fit", table("past", 0, STEPS), "--inputs", "price,holiday", "--out", at("fit"))
        .succeeded();
  }

  private static int holiday(int step) {
    return step % 61 == 59 ? 1 : 0;
  }

  private static Path at(String name) {
    return folder.resolve(name);
  }

  private static Path table(String name, int from, int to) throws IOException {
    StringBuilder csv = new StringBuilder("date,sales,price,holiday\n");
    for (int n = from; n < to; n++) {
      csv.append(START.plusDays(n)).append(',').append(n == GAP || n >= STEPS ? "" : SALES[n]);
      csv.append(',')
          .append(n == NO_PRICE ? "" : PRICE[n])
          .append(',')
          .append(holiday(n))
          .append('\n');
    }
    return Files.writeString(at(name + ".csv"), csv);
  }

  private static Run forecast(int steps, String option, Path file) {
    return Run.of(
        "forecast", at("fit/model.json"), "--steps", steps, option, file, "--out", at("next"));
  }

  private static double number(String text, String before) {
    Matcher found = Pattern.compile(before + "(-?[0-9.]+)").matcher(text);
    assertTrue(found.find(), text);
    return Double.parseDouble(found.group(1));
  }

  @Test
  void fitAndFillUseTheInputsAndLeaveThemAsGiven() throws IOException {
    Run.of("fill", at("past.csv"), "--model", at("fit/model.json"), "--out", at("fill"))
        .succeeded();
    for (String run : List.of("fit", "fill")) {
      double[][] filled = Tables.cells(at(run + "/filled.csv"));
      assertEquals(SALES[GAP], filled[GAP][0], 1.5);
      assertEquals(PRICE[GAP], filled[GAP][1]);
      assertEquals(Double.NaN, filled[NO_PRICE][1]);
      String summary = Files.readString(at(run + "/summary.json")).replaceAll("\\s", "");
      assertEquals(-12, number(summary, "\"price\":\\{\"slope\":"), 0.2);
      assertEquals(30, number(summary, "\"holiday\":\\{\"slope\":"), 1);
    }
  }

  @Test
  void futureInputsComeFromTheirOwnTableOrFollowTheReadings() throws IOException {
    Path both = table("both", 0, STEPS + AHEAD);
    assertForecast(forecast(AHEAD, "--inputs", table("future", STEPS, STEPS + AHEAD)), AHEAD);
    assertForecast(forecast(1, "--inputs", table("one", STEPS, STEPS + 1)), 1);
    assertForecast(forecast(AHEAD, "--inputs", both), AHEAD);
    assertForecast(forecast(AHEAD, "--from", both), AHEAD);
    Path apart =
        Files.writeString(
            at("apart.csv"), "date,price,holiday\n2023-10-28," + PRICE[STEPS] + ",0\n");
    assertForecast(
        Run.of(
            "forecast",
            at("fit/model.json"),
            "--steps",
            1,
            "--from",
            at("past.csv"),
            "--columns",
            "sales,price,holiday",
            "--inputs",
            apart,
            "--out",
            at("next")),
        1);
  }

  private static void assertForecast(Run run, int steps) throws IOException {
    run.succeeded();
    double[][] forecast = Tables.cells(at("next/forecast.csv"));
    assertEquals(steps, forecast.length);
    for (int h = 0; h < steps; h++) {
      assertEquals(1, forecast[h].length);
      assertEquals(SALES[STEPS + h], forecast[h][0], 2);
    }
  }

  @Test
  void aMissingInputIsNamedWithItsTime() throws IOException {
    Run.of("forecast", at("fit/model.json"), "--steps", 3, "--out", at("next"))
        .refused("'price'", "2023-10-28", "--inputs FILE");
    forecast(5, "--inputs", table("short", STEPS, STEPS + 3)).refused("'price'", "at 2023-10-31");
    Path prices = Files.writeString(at("prices.csv"), "date,price\n2023-10-28,3\n2023-10-29,3\n");
    forecast(2, "--inputs", prices).refused("'holiday'", "at 2023-10-28");
    Run.of("evaluate", at("past.csv"), "--inputs", "cost").refused("--inputs", "'cost'");
    Run.of("evaluate", at("past.csv"), "--inputs", "price", "--plain").refused("--plain");
  }

  @Test
  void evaluateScoresOnlyTheSeries() {
    Run fills = Run.of("evaluate", at("past.csv"), "--inputs", "price,holiday").succeeded();
    assertTrue(number(fills.out(), "\nall +") < STEPS / 2.0, fills.out());
    assertTrue(number(fills.out(), "\nall +\\d+ +") < 1.5, fills.out());
    Run ahead =
        Run.of("evaluate", at("past.csv"), "--inputs", "price,holiday", "--horizon", 3).succeeded();
    assertTrue(number(ahead.out(), "\nall +[\\d,]+ +") < 1, ahead.out());
  }
}
