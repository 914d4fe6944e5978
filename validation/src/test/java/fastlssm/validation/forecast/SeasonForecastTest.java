package fastlssm.validation.forecast;

import static fastlssm.validation.forecast.Continued.DEFAULT;
import static fastlssm.validation.forecast.Continued.START;
import static fastlssm.validation.forecast.Continued.assertBelow;
import static fastlssm.validation.forecast.Continued.random;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts repeat the seasons that have come round, in their own shape and on their own clock. */
class SeasonForecastTest {
  @ParameterizedTest
  @CsvSource({
    "1, 12, 96, 11, 1",
    "2, 12, 53, 11, 1",
    "3, 12, 120, 6, 3",
    "4, 4, 40, 3, 2",
    "5, 7, 90, 5, 1"
  })
  void aPeakOfOneStepKeepsItsHeight(long seed, int period, int past, int peak, int series) {
    Random random = random(seed);
    Panel.Cells signal = (n, m) -> n % period == peak ? 160 : 100;
    Continued data =
        Continued.of(
                past, 2 * period, series, (n, m) -> signal.at(n, m) + 2 * random.nextGaussian())
            .dated(period);
    Panel given = data.past();
    Forecast forecast =
        DEFAULT
            .fit(given.withCells((n, m) -> n == 3 * period + peak ? Double.NaN : given.value(n, m)))
            .forecast(data.horizon());
    assertBelow(1.4 * data.rmse((h, m) -> signal.at(past + h, m)), data.rmse(forecast::mean));
    assertEquals(160, forecast.mean(period + Math.floorMod(peak - past, period), 0), 4);
  }

  @ParameterizedTest
  @CsvSource({"1, 1344, 3, 1", "2, 600, 1, 1", "3, 500, 4, 2"})
  void workingHoursSkipTheWeekend(long seed, int past, int series, int hours) {
    Random random = random(seed);
    Panel.Cells signal =
        (n, m) -> n * hours / 24 % 7 < 5 && n * hours % 24 / 8 == 1 ? 100 + 15 * m : 20;
    // One week of one series is too few readings to judge by.
    int panels = series == 1 ? 4 : 1;
    double excess = 0;
    double coverage = 0;
    for (int i = 0; i < panels; i++) {
      Continued data =
          Continued.of(
                  past, 168 / hours, series, (n, m) -> signal.at(n, m) + 4 * random.nextGaussian())
              .every(new Timeline.Clock(START, Duration.ofHours(hours)));
      Panel given = data.past();
      Panel gappy =
          given.withCells(
              (n, m) ->
                  random.nextInt(10) == 0 || n * hours / 72 == 4 ? Double.NaN : given.value(n, m));
      Forecast forecast = DEFAULT.fit(gappy).forecast(data.horizon());
      excess += data.rmse(forecast::mean) / data.rmse((h, m) -> signal.at(past + h, m)) / panels;
      coverage += data.coverage(forecast) / panels;
    }
    assertBelow(1.15, excess);
    assertBelow(coverage, 0.9);
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, true, 1500",
    "Europe/Berlin, false, 1500",
    "America/New_York, true, 1200"
  })
  void aDailyCycleKeepsItsClockAfterTheClocksChange(String zone, boolean local, int past) {
    ZoneRules rules = ZoneId.of(zone).getRules();
    Random random = random(past);
    Panel.Cells signal =
        (n, m) -> {
          int offset =
              rules.getOffset(START.plusHours(n).toInstant(ZoneOffset.UTC)).getTotalSeconds();
          double angle = (n + (local ? offset / 3600.0 : 0)) * Math.PI / 12;
          return 50 + m - 25 * Math.cos(angle) - 14 * Math.cos(2 * angle - 1);
        };
    Continued data =
        Continued.of(past, 168, 3, (n, m) -> signal.at(n, m) + 2 * random.nextGaussian()).dated(24);
    Forecast forecast = DEFAULT.fit(data.past().withLocalClock(rules)).forecast(168);
    assertBelow(1.1 * data.rmse((h, m) -> signal.at(past + h, m)), data.rmse(forecast::mean));
    assertEquals(0.95, data.coverage(forecast), 0.035);
  }

  /** A smooth swell fills most of one year, or of one week, and never comes back. */
  @ParameterizedTest
  @CsvSource({"1, 24, 365, 400", "2, 24, 365, 500", "3, 1, 168, 200", "4, 168, 52, 70"})
  void aCycleThatWasSeenOnceIsNotRepeated(long seed, int hours, int period, int past) {
    Random random = random(seed);
    Continued data =
        Continued.of(
                past,
                period,
                2,
                (n, m) ->
                    50
                        + (n < period ? 10 - 10 * Math.cos(2 * Math.PI * n / period) : 0)
                        + random.nextGaussian())
            .every(new Timeline.Clock(START, Duration.ofHours(hours)));
    Forecast forecast = data.forecast();
    // A second swell would make an error of 12.
    assertBelow(4, data.rmse(forecast::mean));
    assertBelow(data.coverage(forecast), 0.9);
  }
}
