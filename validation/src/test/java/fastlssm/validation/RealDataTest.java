package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scores on real panels, with a fifth of the cells and every tenth day hidden. */
class RealDataTest {
  @Test
  void fillsIrelandDailyOnTheSimdPath(@TempDir Path out) throws IOException {
    Path training = Tables.real("panels/ireland-daily-tmax.train.csv");
    String log =
        Run.of("fit", training, "--dim", 10, "--threads", 2, "--out", out).succeeded().err();
    assertTrue(log.contains("vector") && log.contains("2 threads"), log);
    double[][] truth = Tables.cells(Tables.real("panels/ireland-daily-tmax.csv"));
    double[][] given = Tables.cells(training);
    double[][] filled = Tables.cells(out.resolve("filled.csv"));
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int n = 0; n < truth.length; n++) {
      for (int m = 0; m < truth[n].length; m++) {
        if (Double.isNaN(given[n][m]) && !Double.isNaN(truth[n][m])) {
          squares.accept(Math.pow(filled[n][m] - truth[n][m], 2));
        }
      }
    }
    assertTrue(squares.getCount() > 0 && Math.sqrt(squares.getAverage()) <= 1.13);
  }
}
