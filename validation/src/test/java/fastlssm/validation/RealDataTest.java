package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.data.Score;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scores that docs/validation.md gives for real panels with test cells hidden. */
class RealDataTest {
  @ParameterizedTest
  @CsvSource({
    "ireland-hourly-temperature, 0.876, 0.480, 1.32, 0.946, 0.951",
    "ireland-daily-tmax, 1.086, 0.800, 1.47, 0.943, 0.940",
    "beijing-hourly-pm25, 27.3, 13.3, 42.1, 0.955, 0.945"
  })
  void fillsGapsOnTheSimdPath(
      String name,
      double rmse,
      double scatteredRmse,
      double outageRmse,
      double coverage,
      double outageCoverage,
      @TempDir Path out)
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
        cells ->
            Score.of(
                Panel.of(truth.length, Panel.of(truth).names(), cells),
                (n, m) -> filled[n][m],
                (n, m) -> sd[n][m]);
    Panel.Cells hidden = (n, m) -> Double.isNaN(given[n][m]) ? truth[n][m] : Double.NaN;
    Score all = score.apply(hidden);
    Score scattered = score.apply((n, m) -> empty[n] == 0 ? hidden.at(n, m) : Double.NaN);
    Score outages = score.apply((n, m) -> empty[n] == 1 ? hidden.at(n, m) : Double.NaN);

    // The docs round to three digits, which can hide nearly half a per cent.
    assertEquals(rmse, all.rmse(), 0.003 * rmse);
    assertEquals(scatteredRmse, scattered.rmse(), 0.005 * scatteredRmse);
    assertEquals(outageRmse, outages.rmse(), 0.005 * outageRmse);
    assertEquals(coverage, all.coverage(), 0.002);
    assertEquals(outageCoverage, outages.coverage(), 0.002);
  }
}
