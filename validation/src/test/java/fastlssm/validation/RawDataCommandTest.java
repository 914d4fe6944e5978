package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outliers, ranges, intervals and long gaps, as the commands show them. */
class RawDataCommandTest {
  private static final int STEPS = 400;

  @TempDir Path folder;

  private final Random random = new Random(1);

  /** Writes series a, b and c; a has a gap of 2 steps from step 50, and one of 20 from 200. */
  private Path table(Panel.Cells cells) throws IOException {
    StringBuilder csv = new StringBuilder("step,a,b,c\n");
    for (int n = 0; n < STEPS; n++) {
      csv.append(n);
      for (int m = 0; m < 3; m++) {
        boolean gap = m == 0 && (n / 2 == 25 || n / 20 == 10);
        csv.append(',').append(gap ? "" : String.valueOf(Math.rint(1000 * cells.at(n, m)) / 1000));
      }
      csv.append('\n');
    }
    return Files.writeString(folder.resolve("in.csv"), csv);
  }

  private double wave(int step) {
    return Math.sin(step / 9.0) + 0.1 * random.nextGaussian();
  }

  private Path spiked() throws IOException {
    return table((n, m) -> n == 119 && m == 1 ? 7999 : wave(n));
  }

  private Run run(Object... args) {
    return Run.of(
        Stream.concat(Arrays.stream(args), Stream.of("--out", folder.resolve("out"))).toArray());
  }

  private Path out(String name) {
    return folder.resolve("out").resolve(name);
  }

  private double cell(String name, int step, int series) throws IOException {
    return Tables.cells(out(name))[step][series];
  }

  private void assertHas(String name, String... texts) throws IOException {
    String content = Files.readString(out(name));
    for (String text : texts) {
      assertTrue(content.contains(text), name + " lacks " + text);
    }
  }

  private static double figure(Run evaluation, String row, int column) {
    String line = evaluation.out().lines().filter(l -> l.startsWith(row)).findFirst().orElseThrow();
    return Double.parseDouble(line.split("[ %]+", -1)[column]);
  }

  @Test
  void fitAndFillListKeepReplaceOrTrustAnOutlier() throws IOException {
    Path input = spiked();
    String err = run("fit", input).succeeded().err();
    assertTrue(err.contains("lists 1 outlier;") && err.contains("linear interpolation has"), err);
    assertHas("summary.json", "\"outliers\" : 1,", "\"held_out\"", "\"by_series\"", "linear_rmse");
    assertHas("report.html", "[[119,1,7999.0]]", "Error on held-out readings");
    Path model = Files.copy(out("model.json"), folder.resolve("model.json"));
    for (List<Object> command :
        List.of(List.<Object>of("fit", input), List.<Object>of("fill", input, "--model", model))) {
      run(command.toArray()).succeeded();
      List<String> lines = Files.readAllLines(out("outliers.csv"));
      assertEquals(2, lines.size());
      assertEquals("time,series,reading,expected,sd", lines.get(0));
      assertTrue(lines.get(1).startsWith("119,b,7999,"), lines.get(1));
      String[] listed = lines.get(1).split(",", -1);
      assertEquals(Math.sin(119 / 9.0), Double.parseDouble(listed[3]), 0.3);
      assertEquals(7999, cell("filled.csv", 119, 1));
      assertEquals(0, cell("sd.csv", 119, 1));

      run(Stream.concat(command.stream(), Stream.of("--replace-outliers")).toArray()).succeeded();
      assertEquals(Double.parseDouble(listed[3]), cell("filled.csv", 119, 1));
      assertEquals(Double.parseDouble(listed[4]), cell("sd.csv", 119, 1));

      run(Stream.concat(command.stream(), Stream.of("--no-outliers")).toArray()).succeeded();
      assertEquals(lines.subList(0, 1), Files.readAllLines(out("outliers.csv")));
    }
    run("fit", input, "--resume", model, "--no-outliers").succeeded();
    assertHas("summary.json", "\"outliers\" : 0,");
  }

  @Test
  void longGapsStayEmptyInEveryTable() throws IOException {
    Path input = table((n, m) -> wave(n));
    String err = run("fit", input, "--max-gap", 2, "--interval", 0.9).succeeded().err();
    assertTrue(err.contains("leaves 20 cells empty"), err);
    for (String name : List.of("filled.csv", "sd.csv", "lower.csv", "upper.csv")) {
      double[][] cells = Tables.cells(out(name));
      for (int n = 0; n < STEPS; n++) {
        assertEquals(n / 20 == 10, Double.isNaN(cells[n][0]), name + ", step " + n);
      }
    }
    assertHas("summary.json", "\"left_empty\" : 20");
  }

  @Test
  void intervalsOfThePlainModelAreGaussianAndTakePercentages() throws IOException {
    Path input = table((n, m) -> wave(n));
    run("fit", input, "--plain", "--interval", 0.95).succeeded();
    double[][] lower = Tables.cells(out("lower.csv"));
    double reach = 1.959964 * cell("sd.csv", 50, 0);
    assertEquals(cell("filled.csv", 50, 0) - reach, lower[50][0], 1e-6);
    assertEquals(cell("filled.csv", 50, 0) + reach, cell("upper.csv", 50, 0), 1e-6);
    assertEquals(Tables.cells(input)[7][0], lower[7][0]);
    run("fit", input, "--plain", "--interval", 95).succeeded();
    assertArrayEquals(lower, Tables.cells(out("lower.csv")));
  }

  @Test
  void aTransformMakesIntervalsAsymmetricInFillsAndForecasts() throws IOException {
    Path input = table((n, m) -> Math.exp(wave(n) + 0.3 * random.nextGaussian()));
    run("fit", input, "--transform", "log", "--residuals", "joint", "--interval", 95).succeeded();
    assertHas("summary.json", "\"transform\" : \"log\"", "\"residuals\" : \"joint\"");
    assertSkewed("filled.csv", 210);
    Path model = Files.move(folder.resolve("out"), folder.resolve("fit")).resolve("model.json");
    run("forecast", model, "--steps", 5, "--interval", 95).succeeded();
    assertSkewed("forecast.csv", 4);
    run("forecast", model, "--steps", 5).succeeded();
    assertFalse(Files.exists(out("lower.csv")));
  }

  private void assertSkewed(String name, int step) throws IOException {
    double below = cell(name, step, 0) - cell("lower.csv", step, 0);
    double above = cell("upper.csv", step, 0) - cell(name, step, 0);
    assertTrue(below > 0 && above > 1.2 * below, below + " below, " + above + " above");
  }

  @Test
  void boundsAreShownByTheDataOrGiven() throws IOException {
    Path input = table((n, m) -> Math.max(0, wave(n)));
    String err = run("fit", input, "--interval", 99).succeeded().err();
    assertTrue(err.contains("assumed of 'a', 'b', 'c': at least 0"), err);
    assertHas("report.html", "<li>a: at least 0");
    assertEquals(0, cell("lower.csv", 210, 0));
    run("fit", input, "--interval", 99, "--bounds", "none", "--transform", "none").succeeded();
    assertTrue(cell("lower.csv", 210, 0) < 0);
    run("fit", input, "--bounds", "-2:", "--bounds", "b=:5", "--bounds", "c=-1:3").succeeded();
    assertHas("summary.json", "at least -2", "at most 5", "between -1 and 3");
    run("fit", input, "--cumulative", "a,c").succeeded();
    assertHas("summary.json", "\"a\" : \"never falling", "\"c\" : \"never falling");
  }

  @Test
  void anglesAreHintedAtAndScoredTheShortWayRound() throws IOException {
    Path input = table((n, m) -> (360 + 40 * wave(n)) % 360);
    assertTrue(run("fit", input).succeeded().err().contains("name it with --angles"));
    assertHas("summary.json", "--angles");
    assertHas("report.html", "name it with --angles");
    Run scored = Run.of("evaluate", input, "--angles", "a,b,c").succeeded();
    assertTrue(figure(scored, "all", 2) < 8 && figure(scored, "all", 4) < 8, scored.out());
    assertTrue(figure(scored, "all", 3) > 88, scored.out());
  }

  @Test
  void evaluateKeepsHiddenOutliersOutOfItsScoresAndSaysSo() throws IOException {
    Path input = spiked();
    Run scored = Run.of("evaluate", input).succeeded();
    assertTrue(figure(scored, "all", 2) < 0.2 && figure(scored, "all", 4) < 0.2, scored.out());
    assertTrue(figure(scored, "unscreened", 2) > 100, scored.out());
    assertTrue(scored.err().contains("there are 1, of which 1 were hidden"), scored.err());
    assertTrue(figure(Run.of("evaluate", input, "--no-outliers").succeeded(), "all", 2) > 100);
  }

  @Test
  void outdatedResultsGoButTheUsersOwnFilesStay() throws IOException {
    Path input = spiked();
    run("fit", input, "--interval", 95).succeeded();
    Files.writeString(out("upper.csv"), "my,own\n");
    run("fit", input, "--plain").succeeded();
    try (Stream<Path> files = Files.list(folder.resolve("out"))) {
      assertEquals(
          "[filled.csv, model.json, report.html, sd.csv, states.csv, summary.json, trace.csv,"
              + " upper.csv]",
          files.map(Path::getFileName).sorted().toList().toString());
    }
    run("fit", Files.copy(input, out("lower.csv")), "--plain").succeeded();
    assertEquals(-1, Files.mismatch(input, out("lower.csv")));
  }

  @Test
  void aConstantSeriesIsFilledAndSparseCountsAreNotStuck() throws IOException {
    Path constant = Files.writeString(folder.resolve("flat.csv"), "step,a\n1,5\n2,\n3,5\n4,5\n");
    assertTrue(run("fit", constant).succeeded().err().contains("is constant"));
    assertEquals(5, cell("filled.csv", 1, 0));
    Path counts = table((n, m) -> n / 70 == 1 || random.nextInt(6) > 0 ? 0 : 1 + random.nextInt(2));
    assertFalse(run("fit", counts, "--interval", 95).succeeded().err().contains("stuck"));
    assertEquals(0, cell("lower.csv", 210, 0));
  }

  @Test
  void refusalsNameTheFlag() throws IOException {
    Path input = spiked();
    for (String options :
        List.of(
            "--bounds 3",
            "--bounds 2:1",
            "--bounds a=x:",
            "--bounds d=0:",
            "--bounds 0: --bounds none",
            "--bounds a=0:9 --angles a",
            "--angles d",
            "--cumulative a --angles a",
            "--transform cube",
            "--transform log --plain",
            "--residuals joint --no-residuals",
            "--interval 1",
            "--interval 100",
            "--interval 0",
            "--max-gap -1",
            "--replace-outliers --no-outliers")) {
      run((Object[]) ("fit\n" + input + "\n" + options.replace(' ', '\n')).split("\n", -1))
          .refused(options.substring(0, options.indexOf(' ')));
    }
    assertFalse(Files.exists(folder.resolve("out")));
    run("fit", input, "--plain").succeeded();
    Path model = Files.copy(out("model.json"), folder.resolve("model.json"));
    run("fit", input, "--resume", model, "--angles", "a").refused("--resume", "--angles");
  }
}
