package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.START;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.factors;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.Panel;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default fit finds the cycles that a panel has, with or without dates. */
class CyclesTest {
  @ParameterizedTest
  @CsvSource({"1, 364, 4, 24", "2, 140, 1, 24", "3, 1344, 3, 1", "4, 504, 5, 2"})
  void aWeeklyPatternIsFilledAsWellAsByItsMeans(long seed, int steps, int series, int hours) {
    Random random = new Random(seed);
    int week = 168 / hours;
    Simulated data =
        Simulated.of(
                steps,
                series,
                (n, m) -> {
                  int hour = n * hours % 24;
                  boolean open = n % week * hours / 24 < 5 && (hours == 24 || hour / 8 == 1);
                  return 100 + (open ? 40 + 10 * m : 0) + 4 * random.nextGaussian();
                })
            .every(Duration.ofHours(hours))
            .hiding((n, m) -> random.nextInt(10) == 0 || n * hours / 24 % 10 == 5);
    double means =
        data.rmse(
            (n, m) ->
                IntStream.iterate(n % week, k -> k < steps, k -> k + week)
                    .filter(k -> !data.isHidden(k, m))
                    .mapToDouble(k -> data.given().value(k, m))
                    .average()
                    .orElseThrow());
    Fit fit = DEFAULT.fit(data.given());
    assertTrue(fit.model().cycles().contains("weekly"), fit.model().cycles().toString());
    assertBelow(1.1 * means, data.score(fit).rmse());
    assertBelow(data.rmse(DEFAULT.withCycles(false)), 1.1 * means);
  }

  @ParameterizedTest
  @CsvSource({"1, 600, 3, 12", "2, 1500, 2, 108", "3, 900, 1, 29.53", "4, 700, 4, 12.42"})
  void aPeriodIsFoundWithoutDates(long seed, int steps, int series, double period) {
    Random random = new Random(seed);
    Simulated data =
        Simulated.of(
                steps,
                series,
                (n, m) ->
                    3 * Math.sin(2 * Math.PI * n / period + m)
                        + Math.cos(4 * Math.PI * n / period)
                        + 0.3 * random.nextGaussian())
            .gappy(seed, 60);
    Fit fit = DEFAULT.fit(data.given());
    List<String> cycles = fit.model().cycles();
    assertEquals(1, cycles.size(), cycles.toString());
    assertEquals(period, Double.parseDouble(cycles.get(0).replace("-step", "")), 0.002 * period);
    assertBelow(0.36, data.score(fit).rmse());
    assertEquals(List.of(), DEFAULT.withCycles(false).fit(data.given()).model().cycles());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void noPeriodIsInvented(int seed) {
    Panel panel = factors(seed, 250 * seed, seed).gappy(seed, 10).given();
    assertEquals(List.of(), DEFAULT.fit(panel).model().cycles());
  }

  @ParameterizedTest
  @CsvSource({"Europe/Berlin, true", "Europe/Berlin, false", "America/New_York, true"})
  void theReadingsChooseTheClock(String zone, boolean local) {
    ZoneRules rules = ZoneId.of(zone).getRules();
    Random random = new Random(zone.length());
    Simulated utc =
        Simulated.of(
                2000,
                2,
                (n, m) -> {
                  int offset =
                      rules
                          .getOffset(START.plusHours(n).toInstant(ZoneOffset.UTC))
                          .getTotalSeconds();
                  int hour = Math.floorMod(n + (local ? offset / 3600 : 0), 24);
                  return 50 + (hour >= 8 && hour < 17 ? 20 + m : 0) + random.nextGaussian();
                })
            .every(Duration.ofHours(1))
            .hiding((n, m) -> random.nextInt(10) == 0 || n / 24 % 10 == 5);
    Simulated data = new Simulated(utc.truth(), utc.given().withLocalClock(rules));
    Fit fit = DEFAULT.fit(data.given());
    assertEquals(local, fit.model().followsLocalClock());
    assertBelow(1.15, data.score(fit).rmse());
    assertBelow(data.rmse(DEFAULT.withLocalClock(!local)), 1.5);
  }

  @ParameterizedTest
  @CsvSource({"14, 1", "17, 1", "14, 2"})
  void aFewWeeksOfADailySineShowNoWeek(int days, int series) {
    for (int seed = 0; seed < 8; seed++) {
      Random random = new Random(7919L * seed + days);
      Simulated data =
          Simulated.of(
                  24 * days,
                  series,
                  (n, m) -> 5 * Math.sin(n * Math.PI / 12 + m) + 0.5 * random.nextGaussian())
              .every(Duration.ofHours(1))
              .gappy(seed, 12);
      assertEquals(List.of("daily"), DEFAULT.fit(data.given()).model().cycles(), "seed " + seed);
    }
  }
}
