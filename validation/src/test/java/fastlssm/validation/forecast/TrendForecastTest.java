package fastlssm.validation.forecast;

import static fastlssm.validation.forecast.Continued.assertBelow;
import static fastlssm.validation.forecast.Continued.random;

import fastlssm.Forecast;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts carry on a trend, keep a new level, and let seasons grow. */
class TrendForecastTest {
  private static final int RELATIVES = 3;

  @ParameterizedTest
  @CsvSource({
    "1, 200, 60, 1, 0.5",
    "2, 60, 20, 1, -1",
    "3, 1000, 200, 2, 0.05",
    "4, 120, 40, 5, 2"
  })
  void aNoisyLineGoesOn(long seed, int past, int future, int series, double slope) {
    Random random = random(seed);
    double squares = 0;
    double coverage = 0;
    for (int i = 0; i < RELATIVES; i++) {
      Continued data =
          Continued.of(
              past,
              future,
              series,
              (n, m) -> 200 + slope * (1 + m) * n + 2 * random.nextGaussian());
      Forecast forecast = data.forecast();
      squares += Math.pow(data.rmse(forecast::mean), 2) / RELATIVES;
      coverage += data.coverage(forecast) / RELATIVES;
    }
    // The noise alone makes an error of 2.
    assertBelow(2.5, Math.sqrt(squares));
    assertBelow(coverage, 0.9);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 12, 120, 24, false, 2, 0",
    "2, 12, 120, 24, true, 2.5, 0",
    "3, 12, 48, 12, false, -1, 0",
    "4, 12, 60, 18, true, 3, 0",
    "5, 4, 48, 8, false, 4, 0",
    "6, 4, 40, 8, true, 8, 0",
    "7, 7, 210, 28, false, 0.5, 0",
    "8, 7, 140, 28, true, 1.5, 0",
    "9, 24, 480, 72, true, 0.4, 0",
    "10, 10, 200, 30, false, 1, 0",
    "11, 10, 200, 30, true, 1, 0",
    "12, 12, 144, 24, false, 1.5, 2",
    "13, 12, 144, 24, true, 2, 2"
  })
  void aTrendWithSeasonsIsForecastAboutAsWellAsByHoltWinters(
      long seed, int period, int past, int future, boolean multiplies, double slope, double drift) {
    Random random = random(seed);
    assertNearHoltWinters(
        new HoltWinters(period, multiplies),
        () -> {
          double shift = 2 * Math.PI * random.nextDouble();
          Continued walk = Continued.walks(random, past, future, 1, 0);
          return Continued.of(
              past,
              future,
              1,
              (n, m) -> {
                double angle = 2 * Math.PI * n / period + shift;
                double season = Math.sin(angle) + 0.4 * Math.cos(2 * angle);
                double level = 150 + slope * n + drift * (walk.truth().value(n, 0) - 100);
                return multiplies
                    ? level * (1 + 0.2 * season) * (1 + 0.02 * random.nextGaussian())
                    : level + 20 * season + 3 * random.nextGaussian();
              });
        });
  }

  @ParameterizedTest
  @CsvSource({
    "1, 12, 96, 30, 40",
    "2, 12, 72, 18, -30",
    "3, 7, 200, 40, 25",
    "4, 24, 500, 100, 40"
  })
  void aLevelThatHasShiftedStays(long seed, int period, int past, int since, double shift) {
    Random random = random(seed);
    assertNearHoltWinters(
        new HoltWinters(period, false),
        () ->
            Continued.of(
                past,
                2 * period,
                1,
                (n, m) ->
                    (n < past - since ? 100 : 100 + shift)
                        + 10 * Math.sin(2 * Math.PI * n / period)
                        + 2 * random.nextGaussian()));
  }

  /** Compares the RMSE over several relatives, since either method can be lucky on one. */
  private static void assertNearHoltWinters(HoltWinters reference, Supplier<Continued> relatives) {
    double ours = 0;
    double theirs = 0;
    for (int i = 0; i < RELATIVES; i++) {
      Continued data = relatives.get().dated(reference.period());
      double[] past =
          IntStream.range(0, data.origin()).mapToDouble(n -> data.truth().value(n, 0)).toArray();
      double[] expected = reference.forecast(past, data.horizon());
      ours += Math.pow(data.rmse(data.forecast()::mean), 2);
      theirs += Math.pow(data.rmse((h, m) -> expected[h]), 2);
    }
    assertBelow(1.5, Math.sqrt(ours / theirs));
  }
}
