package fastlssm.validation.raw;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import fastlssm.data.Weather;
import fastlssm.kernels.Backend;
import fastlssm.validation.Engines;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Blocks of estimates and whole intervals, against the same cells one by one. */
class BlocksTest {
  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void plainBlocksMatchTheirCells(Backend backend) {
    Engines.assumeSupported(backend);
    Fit fit =
        StateSpaceModel.withLatentDimension(5)
            .plain()
            .withBackend(backend)
            .withIterations(3)
            .fit(List.of(Weather.simulate(150, 1), Weather.simulate(300, 2)));
    assertEquals(backend, fit.backend());
    fit.allEstimates().forEach(BlocksTest::check);
  }

  @Test
  void everyKindOfSeriesKeepsItsRules() {
    Random random = new Random(1);
    Panel panel =
        Panel.of(
            700,
            List.of("level", "skewed", "angle", "total", "constant", "empty"),
            (n, m) -> {
              double x = Math.sin(2 * Math.PI * n / 24) + 0.2 * random.nextGaussian();
              double[] kinds = {
                n == 99 ? 900 : x, Math.exp(x), 180 + 60 * x, 9 * n + x, 4, Double.NaN
              };
              return n != 99 && (random.nextDouble() < 0.2 || n / 30 == 7 + m)
                  ? Double.NaN
                  : kinds[m];
            });
    Estimates estimates =
        StateSpaceModel.withLatentDimension(2)
            .withPeriods(24)
            .withTransform(Transformation.LOG)
            .withAngles("angle")
            .withCumulative("total")
            .fit(panel)
            .estimates();
    assertFalse(estimates.outliers().isEmpty());
    check(estimates);
    check(estimates.withOutliersReplaced().withMaxGap(5));
    assertThrows(IndexOutOfBoundsException.class, () -> estimates.filledBlock(690, 11));
    assertEquals(0, estimates.errorBlock(700, 0)[0].length);
  }

  private static void check(Estimates estimates) {
    int steps = estimates.panel().steps();
    for (int[] range : new int[][] {{0, steps}, {37, 100}, {steps - 1, 1}}) {
      double[][] filled = estimates.filledBlock(range[0], range[1]);
      double[][] errors = estimates.errorBlock(range[0], range[1]);
      for (int m = 0; m < estimates.panel().series(); m++) {
        for (int i = 0, n = range[0]; i < range[1]; i++, n++) {
          boolean estimated = estimates.isEstimated(n, m);
          assertEquals(estimates.filled(n, m), filled[m][i], estimated ? 1e-10 : 0);
          assertEquals(estimated ? estimates.standardDeviation(n, m) : 0, errors[m][i], 1e-10);
          assertArrayEquals(
              new double[] {estimates.lower(n, m, 0.8), estimates.upper(n, m, 0.8)},
              estimates.interval(n, m, 0.8));
        }
      }
    }
  }
}
