package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scores on real panels, with a fifth of the cells and every tenth day hidden. */
class RealDataTest {
  @ParameterizedTest
  @CsvSource({
    "ireland-hourly-temperature, 0.88, 0.51",
    "ireland-daily-tmax, 1.09, 1.09",
    "beijing-hourly-pm25, 27.8, 27.8"
  })
  void fillsGapsOnTheSimdPath(String name, double most, double mostScattered, @TempDir Path out)
      throws IOException {
    Path training = Tables.real("panels/" + name + ".train.csv");
    String log = Run.of("fit", training, "--threads", 2, "--out", out).succeeded().err();
    assertTrue(log.contains("vector") && log.contains("2 threads"), log);
    double[][] truth = Tables.cells(Tables.real("panels/" + name + ".csv"));
    double[][] given = Tables.cells(training);
    double[][] filled = Tables.cells(out.resolve("filled.csv"));
    double[][] sd = Tables.cells(out.resolve("sd.csv"));
    double[] empty =
        Arrays.stream(given)
            .mapToDouble(row -> Arrays.stream(row).allMatch(Double::isNaN) ? 1 : 0)
            .toArray();
    Function<Panel.Cells, Score> score =
        chosen -> Score.of(truth, chosen, (n, m) -> filled[n][m], (n, m) -> sd[n][m]);

    Score all = score.apply((n, m) -> Double.isNaN(given[n][m]) ? 1 : 0);
    assertTrue(all.error() <= most, all.toString());
    assertEquals(0.95, all.coverage(), 0.03);
    assertEquals(0.935, score.apply((n, m) -> empty[n]).coverage(), 0.055);
    assertTrue(
        score.apply((n, m) -> Double.isNaN(given[n][m]) ? 1 - empty[n] : 0).error()
            < mostScattered);
  }
}
