package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.assertWarns;
import static fastlssm.validation.raw.Simulated.factors;
import static fastlssm.validation.raw.Simulated.names;
import static fastlssm.validation.raw.Simulated.paths;
import static fastlssm.validation.raw.Simulated.warns;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Forecast;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No fill, interval, draw or forecast has a value that its series cannot take. */
class RangesTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final StateSpaceModel UNBOUNDED =
      DEFAULT.withBounds(-NONE, NONE).withTransform(Transformation.NONE);

  private static Simulated weather(String kind, long seed, int steps, int series, int minutes) {
    return factors(seed, steps, series)
        .map(
            (n, m, y) -> {
              double sun = -Math.cos(2 * Math.PI * n * minutes / 1440);
              return switch (kind) {
                case "rain" -> Math.pow(Math.max(0, y - 0.7), 1.5) * 4;
                case "solar" -> Math.max(0, sun) * 600 / (1 + Math.exp(-1 - y));
                default -> Math.min(100, 90 + 9 * y - 8 * sun);
              };
            })
        .every(Duration.ofMinutes(minutes))
        .gappy(seed, 30);
  }

  /** Counts the values outside a range, for each of the paths and then for a forecast. */
  private static int[] outside(Simulated data, Fit fit, double low, double high) {
    Forecast forecast = fit.forecast(48);
    int ahead = 0;
    for (int h = 0; h < forecast.steps(); h++) {
      for (int m = 0; m < forecast.names().size(); m++) {
        for (double y :
            List.of(forecast.mean(h, m), forecast.lower(h, m, 0.99), forecast.upper(h, m, 0.99))) {
          ahead += y >= low && y <= high ? 0 : 1;
        }
      }
    }
    return IntStream.concat(
            paths(fit.estimates()).stream()
                .mapToInt(p -> data.count((n, m) -> !(p.at(n, m) >= low && p.at(n, m) <= high))),
            IntStream.of(ahead))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "rain, 1, 900, 5, 60, 0, Infinity, at least 0",
    "rain, 2, 500, 2, 1440, 0, Infinity, at least 0",
    "solar, 3, 720, 4, 60, 0, Infinity, at least 0",
    "humidity, 5, 800, 4, 60, -Infinity, 100, at most 100",
    "humidity, 6, 600, 2, 30, -Infinity, 100, at most 100"
  })
  void boundsThatTheReadingsShowAreKept(
      String kind,
      long seed,
      int steps,
      int series,
      int minutes,
      double low,
      double high,
      String words) {
    Simulated data = weather(kind, seed, steps, series, minutes);
    Fit fit = DEFAULT.fit(data.given());
    assertArrayEquals(new int[5], outside(data, fit, low, high));
    assertTrue(fit.model().assumptions().get("s0").contains(words));
    assertBelow(data.rmse(data::line), data.score(fit).rmse());
    assertNotEquals(0, Arrays.stream(outside(data, UNBOUNDED.fit(data.given()), low, high)).sum());
  }

  @Test
  void declaredBoundsAreKeptAndReadingsBeyondThemAreNamed() {
    Simulated data = factors(7, 500, 3).gappy(7, 30);
    Fit fit = DEFAULT.withBounds(-1, 1.5).fit(data.given());
    assertArrayEquals(new int[5], outside(data, fit, -1, 1.5));
    assertWarns(fit, "not between -1 and 1.5");

    Fit one = DEFAULT.withBounds("s1", -1, NONE).fit(data.given());
    assertEquals(Map.of("s1", "at least -1"), one.model().assumptions());
    assertEquals(0, data.count((n, m) -> m == 1 && one.mean(n, m) < -1));
    assertNotEquals(0, data.count((n, m) -> m == 0 && one.mean(n, m) < -1));
    Exception unknown =
        assertThrows(
            IllegalArgumentException.class, () -> DEFAULT.withBounds("x", 0, 1).fit(data.given()));
    assertTrue(unknown.getMessage().contains("'x'"));
  }

  @ParameterizedTest
  @CsvSource({"SQRT"})
  void aTransformGivesAsymmetricIntervalsThatWidenWithTheLevel(Transformation transform) {
    Simulated data = factors(8, 900, 4).map((n, m, y) -> Math.exp(y)).gappy(8, 10);
    Fit fit = DEFAULT.withTransform(transform).fit(data.given());
    Estimates e = fit.estimates();
    assertEquals(transform, fit.model().transform());
    assertEquals(
        0,
        data.count(
            (n, m) -> e.upper(n, m, 0.95) - e.mean(n, m) <= e.mean(n, m) - e.lower(n, m, 0.95)));
    double[] sums = new double[2];
    double[] counts = new double[2];
    for (int n = 0; n < 900; n++) {
      sums[e.mean(n, 0) > 1 ? 1 : 0] += e.standardDeviation(n, 0);
      counts[e.mean(n, 0) > 1 ? 1 : 0]++;
    }
    assertBelow(sums[1] / counts[1], 2 * sums[0] / counts[0]);
    Panel truth = data.truth();
    double covered =
        data.count(
            (n, m) ->
                e.lower(n, m, 0.95) <= truth.value(n, m)
                    && truth.value(n, m) <= e.upper(n, m, 0.95));
    assertEquals(0.95, covered / (double) data.given().missing(), 0.04);
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 23})
  void gapsLongerThanTheLimitAreLeftEmpty(int limit) {
    Simulated data =
        factors(limit, 400, 3)
            .map((n, m, y) -> Math.max(0, y))
            .hiding((n, m) -> (n >= 50 && n < 50 + limit) || (m == 1 && n >= 399 - limit));
    Estimates all = DEFAULT.fit(data.given()).estimates();
    Estimates some = all.withMaxGap(limit);
    assertEquals(0, data.count((n, m) -> Double.isNaN(all.filled(n, m))));
    for (Panel.Cells path : paths(some)) {
      assertEquals(0, data.count((n, m) -> Double.isNaN(path.at(n, m)) != (n > 300)));
    }
    assertEquals(all.filled(50, 0), some.filled(50, 0));
  }

  private static Simulated meter(long seed, int steps, int series, int minutes) {
    Panel use = factors(seed, steps, series).truth();
    double[][] totals = new double[steps][series];
    for (int n = 1; n < steps; n++) {
      double day = 1 + 0.7 * Math.sin(2 * Math.PI * n * minutes / 1440);
      for (int m = 0; m < series; m++) {
        totals[n][m] = totals[n - 1][m] + day * Math.exp(0.5 * use.value(n, m));
      }
    }
    return Simulated.of(steps, series, (n, m) -> 5000 + totals[n][m])
        .every(Duration.ofMinutes(minutes))
        .gappy(seed, 40);
  }

  private static int falls(Panel.Cells path, int from, int to, int series) {
    return (int)
        IntStream.range(from + 1, to)
            .filter(n -> !(path.at(n, series) >= path.at(n - 1, series)))
            .count();
  }

  @ParameterizedTest
  @CsvSource({"1, 1000, 3, 60", "2, 400, 1, 120", "3, 700, 5, 30"})
  void aMeterNeverRunsBackwards(long seed, int steps, int series, int minutes) {
    Simulated data = meter(seed, steps, series, minutes);
    Fit fit = DEFAULT.fit(data.given());
    assertBelow(data.rmse(data::line), data.score(fit).rmse());
    Forecast f = fit.forecast(50);
    for (int m = 0; m < series; m++) {
      for (Panel.Cells path : paths(fit.estimates())) {
        assertEquals(0, falls(path, 0, steps, m));
      }
      for (Panel.Cells path :
          List.<Panel.Cells>of(
              f::mean, (h, s) -> f.lower(h, s, 0.99), (h, s) -> f.upper(h, s, 0.99))) {
        assertEquals(0, falls(path, 0, 50, m));
        assertTrue(path.at(0, m) >= fit.estimates().lower(steps - 1, m, 0.99));
      }
    }
    assertNotEquals(0, falls(paths(UNBOUNDED.fit(data.given()).estimates()).get(1), 0, steps, 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 333})
  void aDeclaredTotalFallsOnlyAtItsResets(int period) {
    Simulated rising = meter(period, 3 * period, 2, 60);
    Simulated data = rising.map((n, m, y) -> y - rising.truth().value(n - n % period, m));
    Fit fit = DEFAULT.withCumulative("s0", "s1").fit(data.given());
    assertWarns(fit, "'s0' falls 2 time(s)");
    assertEquals(List.of(), fit.estimates().outliers());
    for (Panel.Cells path : paths(fit.estimates())) {
      assertEquals(2, falls(path, 0, 3 * period, 0));
      assertEquals(2, falls(path, 0, 3 * period, 1));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 4, 0, 360", "2, 2, -180, 360", "3, 3, 0, 6.283185307179586"})
  void directionsWrapRound(long seed, int series, double low, double turn) {
    Simulated data =
        factors(seed, 800, series)
            .map((n, m, y) -> low + turn * (y / 9 - Math.floor(y / 9)))
            .gappy(seed, 12);
    Fit fit = DEFAULT.withAngles(names(series).toArray(String[]::new)).fit(data.given());
    Fit flat = DEFAULT.fit(data.given());
    Panel truth = data.truth();
    double[] errors = new double[2];
    for (int i = 0; i < 2; i++) {
      Fit f = i == 0 ? fit : flat;
      errors[i] =
          data.rmse(
              (n, m) ->
                  truth.value(n, m) + Math.IEEEremainder(f.mean(n, m) - truth.value(n, m), turn));
    }
    // The noise alone is 8° of a turn.
    assertBelow(16, errors[0] * 360 / turn);
    assertBelow(errors[1], 1.5 * errors[0]);
    assertArrayEquals(new int[5], outside(data, fit, low, low + turn));
    assertFalse(warns(fit, "withAngles"));
    assertEquals(turn == 360, warns(flat, "withAngles"));
    if (turn == 360) {
      // A wrap is no fault, even if the series is not declared. A code outside the turn is one.
      Panel coded =
          data.given().withCells((n, m) -> n == 99 && m == 0 ? 9999 : data.given().value(n, m));
      assertEquals(
          List.of(99), flat.model().apply(coded).outliers().stream().map(Outlier::step).toList());
    }
  }
}
