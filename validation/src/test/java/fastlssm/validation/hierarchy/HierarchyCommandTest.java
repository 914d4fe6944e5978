package fastlssm.validation.hierarchy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.validation.Run;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code hierarchy} command, as a user runs it. */
class HierarchyCommandTest {
  private static final String ROLES =
      "--series shop --time week --response sales --covariates price,featured --intercept";

  @TempDir Path folder;

  private List<String> simulated() throws IOException {
    Path file = folder.resolve("simulated.csv");
    Run.of("simulate", "sales", "--series", 8, "--steps", 40, "--out", file).succeeded();
    return new ArrayList<>(Files.readAllLines(file));
  }

  private Run run(List<String> lines, String out, String options) throws IOException {
    Path file = Files.write(folder.resolve("sales.csv"), lines);
    return Run.of(
        Stream.concat(
                Stream.of("hierarchy", file, "--out", folder.resolve(out)),
                Stream.of(options.split(" ")))
            .toArray());
  }

  private static void set(List<String> lines, int line, int column, String text) {
    String[] cells = lines.get(line - 1).split(",", -1);
    cells[column] = text;
    lines.set(line - 1, String.join(",", cells));
  }

  @Test
  void spikesAreNamedUnlessEveryResponseIsTrusted() throws IOException {
    List<String> lines = simulated();
    List<String> places = new ArrayList<>();
    for (int line = 2; line <= lines.size(); line++) {
      String[] cells = lines.get(line - 1).split(",");
      if (cells[0].equals("shop2") && List.of("12", "35").contains(cells[2])) {
        set(lines, line, 3, "9000" + cells[2]);
        places.add("'shop2' at " + cells[2]);
      }
    }
    String options = ROLES + " --train 30 --iterations 5";
    String err = run(lines, "screened", options).succeeded().err();
    assertTrue(err.contains("left out of the fit: " + places.get(0)), err);
    assertTrue(err.contains("forecasting or smoothing: " + places.get(1)), err);
    err = run(lines, "trusted", options + " --no-outliers").succeeded().err();
    assertFalse(err.contains("outliers"), err);
  }

  @Test
  void theSummaryScoresThePredictionsAndASavedModelRepeatsThem() throws IOException {
    List<String> lines = simulated();
    run(lines, "fit", ROLES + " --group region --train 30 --iterations 20").succeeded();
    double[][] predictions = Tables.cells(folder.resolve("fit/predictions.csv"));
    double error =
        lines.stream()
            .skip(1)
            .map(line -> line.split(","))
            .filter(row -> Integer.parseInt(row[2]) > 30)
            .mapToDouble(
                row ->
                    Double.parseDouble(row[3])
                        - predictions[Integer.parseInt(row[2]) - 1][
                            Integer.parseInt(row[0].substring(4)) - 1])
            .map(e -> e * e)
            .average()
            .orElseThrow();
    Matcher figure =
        Pattern.compile("forecast_mse\" : ([^,]+)")
            .matcher(Files.readString(folder.resolve("fit/summary.json")));
    assertTrue(figure.find());
    assertEquals(error, Double.parseDouble(figure.group(1)), 1e-12 * error);
    assertTrue(
        Files.readString(folder.resolve("fit/states.csv"))
            .startsWith("week,top:intercept,top:price,top:featured,region="));
    assertTrue(
        Files.readString(folder.resolve("fit/report.html")).contains("Coefficients: region"));

    String saved = ROLES + " --model " + folder.resolve("fit/model.json");
    run(lines, "again", saved + " --group region").succeeded();
    assertArrayEquals(predictions, Tables.cells(folder.resolve("again/predictions.csv")));
    run(lines, "flat", saved).refused("3 levels");
  }

  @Test
  void shocksAndCalibrationCanBeSwitched() throws IOException {
    List<String> lines = simulated();
    String options = ROLES + " --iterations 3 --no-outliers";
    run(lines, "with", options + " --shocks").succeeded();
    assertTrue(Files.readString(folder.resolve("with/summary.json")).contains("shocks\" : true"));
    run(lines, "paper", options + " --no-shocks --no-calibration").succeeded();
    assertTrue(Files.readString(folder.resolve("paper/model.json")).contains("version\" : 1"));
    run(lines, "both", options + " --shocks --no-memory").refused("shocks", "memory");
  }

  @Test
  void rowsWithoutAResponseAreForecastFurtherAhead() throws IOException {
    List<String> lines = simulated();
    for (int week = 41; week <= 44; week++) {
      lines.add("shop1,region1," + week + ",,2,0");
    }
    run(lines, "out", ROLES + " --method factorial --iterations 20").succeeded();
    double[][] deviations = Tables.cells(folder.resolve("out/sd.csv"));
    assertTrue(deviations[43][0] > deviations[40][0]);
    assertTrue(Double.isNaN(deviations[43][1]));
  }

  @Test
  void faultsNameTheirLine() throws IOException {
    List<String> lines = simulated();
    List<String> broken = new ArrayList<>(lines);
    set(broken, 17, 4, "");
    run(broken, "out", ROLES).refused("line 17", "price", "missing");
    broken = new ArrayList<>(lines);
    broken.add(lines.get(5));
    run(broken, "out", ROLES).refused("line " + broken.size(), "repeats line 6");
    broken = new ArrayList<>(lines);
    set(broken, 9, 1, "elsewhere");
    run(broken, "out", ROLES + " --group region").refused("line 9", "elsewhere");
    run(lines, "out", ROLES + " --covariates cost").refused("--covariates", "cost");
    run(lines, "out", ROLES + " --covariates sales").refused("two roles");
    run(lines, "out", ROLES + " --train 41").refused("--train", "40");
    run(lines, "out", ROLES + " --group region,shop").refused("smallest groups first");
    assertFalse(Files.exists(folder.resolve("out/summary.json")));
  }
}
