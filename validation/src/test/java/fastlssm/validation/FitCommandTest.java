package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files and exit statuses of {@code simulate} and {@code fit}. */
class FitCommandTest {
  @TempDir Path folder;

  @Test
  void keepsReadingsAndFillsEveryGap() throws IOException {
    Path input = folder.resolve("weather.csv");
    Path out = folder.resolve("out");
    Run.of("simulate", "weather", "--steps", 1500, "--out", input).succeeded();
    assertEquals("", Run.of("fit", input, "--iterations", 5, "--out", out).succeeded().out());
    double[][] given = Tables.cells(input);
    double[][] filled = Tables.cells(out.resolve("filled.csv"));
    double[][] sd = Tables.cells(out.resolve("sd.csv"));
    assertEquals(1500, filled.length);
    for (int m = 0; m < 66; m++) {
      int series = m;
      boolean empty = Arrays.stream(given).allMatch(row -> Double.isNaN(row[series]));
      for (int n = 0; n < given.length; n++) {
        if (Double.isNaN(given[n][m]) && !empty) {
          assertTrue(Math.abs(filled[n][m]) < 60 && sd[n][m] > 0);
        } else {
          assertEquals(given[n][m], filled[n][m], 0);
          assertEquals(empty ? Double.NaN : 0, sd[n][m]);
        }
      }
    }
    assertEquals(
        Files.readAllLines(input).get(0), Files.readAllLines(out.resolve("sd.csv")).get(0));
    int dimension = Tables.cells(out.resolve("states.csv"))[0].length;
    assertTrue(
        Files.readString(out.resolve("summary.json")).contains("\"dim\" : " + dimension + ","));
  }

  @Test
  void refusesBadInputWithItsPlace() throws IOException {
    Path input = Files.writeString(folder.resolve("filled.csv"), "t,a,b\n1,1,2\n2,3,1\n3,2,5\n");
    Run.of("fit", input, "--out", folder).refused("overwrite");
    Run.of("fit", input, "--out", folder.resolve("out"), "--dim", 0).refused("dimension");
    Run.of("fit", folder.resolve("absent.csv"), "--out", folder).refused("absent.csv");
    Files.writeString(input, "t,a,b\n1,1,2\n2,3,1x\n3,2,5\n");
    Run.of("fit", input, "--out", folder.resolve("out")).refused("line 3", "'b'");
  }
}
