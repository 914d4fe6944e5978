package fastlssm.validation.forecast;

import static fastlssm.validation.forecast.Continued.assertBelow;
import static fastlssm.validation.forecast.Continued.random;

import fastlssm.Forecast;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random walks, whose best forecast is the last value with a variance of h after h steps. */
class RandomWalkForecastTest {
  @ParameterizedTest
  @CsvSource({"1, 30, 4, 0.5, 12", "2, 30, 1, 0, 16", "3, 60, 4, 0.5, 10", "5, 300, 6, 0.2, 5"})
  void intervalsHoldWithoutBeingVague(
      long seed, int past, int series, double correlation, int panels) {
    Random random = random(seed);
    double coverage = 0;
    double width = 0;
    for (int i = 0; i < panels; i++) {
      Continued data = Continued.walks(random, past, 50, series, correlation).dated(7);
      Forecast forecast = data.forecast();
      coverage += data.coverage(forecast) / panels;
      width += data.mean((h, m) -> forecast.standardDeviation(h, m) / Math.sqrt(h + 1)) / panels;
    }
    assertBelow(coverage, 0.88);
    assertBelow(1.6, width);
  }

  @ParameterizedTest
  @CsvSource({"1, 1000, 4, 0.5, 4", "3, 1000, 8, 0, 3"})
  void longWalksAreForecastAboutAsWellAsByTheLastValue(
      long seed, int past, int series, double correlation, int panels) {
    Random random = random(seed);
    double ours = 0;
    double last = 0;
    for (int i = 0; i < panels; i++) {
      Continued data = Continued.walks(random, past, 50, series, correlation);
      ours += Math.pow(data.rmse(data.forecast()::mean), 2);
      last += Math.pow(data.rmse((h, m) -> data.truth().value(past - 1, m)), 2);
    }
    assertBelow(1.1, ours / last);
  }
}
