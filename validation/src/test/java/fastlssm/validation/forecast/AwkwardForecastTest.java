package fastlssm.validation.forecast;

import static fastlssm.validation.forecast.Continued.DEFAULT;
import static fastlssm.validation.forecast.Continued.assertBelow;
import static fastlssm.validation.forecast.Continued.random;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.Transformation;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forecasts of panels that are bounded, ragged, constant or very short. */
class AwkwardForecastTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private static void assertWithin(double low, double high, Forecast forecast) {
    for (int h = 0; h < forecast.steps(); h++) {
      for (int m = 0; m < forecast.names().size(); m++) {
        double lower = forecast.lower(h, m, 0.99);
        double mean = forecast.mean(h, m);
        double upper = forecast.upper(h, m, 0.99);
        String cell = "step " + h + " of s" + m + ": " + lower + ", " + mean + ", " + upper;
        assertTrue(Double.isFinite(upper - lower + forecast.standardDeviation(h, m)), cell);
        assertTrue(low <= lower && lower <= upper && upper <= high, cell);
        assertTrue(low <= mean && mean <= high, cell);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 100, 1, 0.4", "2, 200, 3, -0.2", "3, 40, 2, -1"})
  void aTrendStopsAtADeclaredBound(long seed, int past, int series, double slope) {
    Random random = random(seed);
    Panel panel =
        Continued.of(past, 0, series, (n, m) -> 50 + slope * n + random.nextGaussian()).past();
    Forecast bounded = DEFAULT.withBounds(0, 100).fit(panel).forecast(past);
    assertWithin(0, 100, bounded);
    assertEquals(slope > 0 ? 100 : 0, bounded.mean(past - 1, 0), 5);
    Forecast free =
        DEFAULT
            .withBounds(-NONE, NONE)
            .withTransform(Transformation.NONE)
            .fit(panel)
            .forecast(past);
    assertBelow(Math.abs(free.mean(past - 1, 0) - 50), 60);
  }

  @ParameterizedTest
  @CsvSource({"1, 120, 1", "2, 300, 3"})
  void salesThatDieOutAreNotForecastBelowZero(long seed, int past, int series) {
    Random random = random(seed);
    Continued data =
        Continued.of(
            past,
            100,
            series,
            (n, m) -> Math.max(0, 40 - 42.0 * n / past + 3 * random.nextGaussian()));
    Forecast forecast = data.forecast();
    assertWithin(0, NONE, forecast);
    assertBelow(2, data.rmse(forecast::mean));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aMeterIsNotForecastToRunBackwards(int seed) {
    Random random = random(seed);
    double[] total = {1000};
    Continued data =
        Continued.of(300, 100, 1, (n, m) -> total[0] += n % 24 < 8 ? 0 : 3 * random.nextDouble())
            .dated(24);
    Forecast forecast = DEFAULT.withCumulative("s0").fit(data.past()).forecast(100);
    assertWithin(data.truth().value(299, 0), NONE, forecast);
    for (int h = 1; h < 100; h++) {
      assertTrue(forecast.mean(h, 0) >= forecast.mean(h - 1, 0), "step " + h);
    }
    assertBelow(15, data.rmse(forecast::mean));
  }

  @ParameterizedTest
  @CsvSource({"1, 300, 4, 30", "2, 150, 3, 15"})
  void aSeriesThatEndsEarlyIsHelpedByTheOthers(long seed, int past, int series, int early) {
    Random random = random(seed);
    double helped = 0;
    double alone = 0;
    double coverage = 0;
    for (int i = 0; i < 4; i++) {
      Panel walk = Continued.walks(random, past, 5, 1, 0).truth();
      Continued data =
          Continued.of(
              past,
              5,
              series,
              (n, m) -> (1 + 0.2 * m) * walk.value(n, 0) + 0.5 * random.nextGaussian());
      Panel ragged =
          data.past()
              .withCells(
                  (n, m) -> m == 0 && n >= past - early ? Double.NaN : data.truth().value(n, m));
      Continued first = Continued.of(past, 5, 1, data.truth()::value);
      Forecast together = DEFAULT.fit(ragged).forecast(5);
      Forecast single = DEFAULT.fit(first.between(0, past - early)).forecast(early + 5);
      helped += Math.pow(first.rmse(together::mean), 2);
      alone += Math.pow(first.rmse((h, m) -> single.mean(early + h, 0)), 2);
      coverage += first.coverage(together) / 4;
      assertBelow(0.7 * single.standardDeviation(early, 0), together.standardDeviation(0, 0));
    }
    assertBelow(0.5, helped / alone);
    assertBelow(coverage, 0.85);
  }

  @ParameterizedTest
  @CsvSource({"100, 3, 1, 7.5", "100, 3, 3, 7.5", "60, 1, 1, 0", "2, 2, 2, -4", "400, 2, 1, 1e9"})
  void aConstantSeriesStaysConstant(int past, int series, int constants, double value) {
    Random random = random(past);
    Forecast forecast =
        Continued.of(past, 50, series, (n, m) -> m < constants ? value : random.nextGaussian())
            .dated(24)
            .forecast();
    assertWithin(-NONE, NONE, forecast);
    for (int h = 0; h < 50; h++) {
      assertEquals(value, forecast.mean(h, constants - 1), 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 9})
  void aVeryShortPanelIsForecastNearItsReadings(int past) {
    Random random = random(past);
    for (int period : new int[] {1, 4}) {
      for (int series : new int[] {1, 5}) {
        Continued data =
            Continued.of(past, 10, series, (n, m) -> 10 + random.nextGaussian()).dated(period);
        Panel gappy =
            data.past()
                .withCells((n, m) -> m == 2 && n > 0 ? Double.NaN : data.truth().value(n, m));
        Forecast forecast = DEFAULT.fit(gappy).forecast(500);
        assertWithin(-NONE, NONE, forecast);
        assertBelow(5, data.rmse(forecast::mean));
      }
    }
  }
}
