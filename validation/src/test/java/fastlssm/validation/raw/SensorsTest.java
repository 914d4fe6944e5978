package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.autoregression;
import static fastlssm.validation.raw.Simulated.factors;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Fit;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.Transformation;
import fastlssm.data.Score;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The default fit on likenesses of common sensors. One gap can decide a panel, so seeds are pooled.
 */
class SensorsTest {
  private static double coverage(Simulated data, Fit fit) {
    Panel hidden =
        data.truth()
            .withCells((n, m) -> data.isHidden(n, m) ? data.truth().value(n, m) : Double.NaN);
    return Score.of(hidden, fit.model(), fit.estimates()).coverage();
  }

  /** Returns six weeks of car parks that fill up on most days, and are read from 8:00 to 16:30. */
  private static Simulated carParks(long seed, int series) {
    Random random = new Random(seed);
    double[] days = autoregression(random, 42 * series, 0.3);
    return factors(seed, 42 * 48, series)
        .map(
            (n, m, y) -> {
              double demand =
                  (1.1 + 0.1 * days[42 * m + n / 48]) * Math.exp(-Math.pow((n % 48 - 26) / 9.0, 4));
              return n % 48 < 16 || n % 48 > 33
                  ? Double.NaN
                  : Math.rint(900 * Math.min(1, demand + 0.03 * y));
            })
        .every(Duration.ofMinutes(30));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nightsWithoutReadingsLeaveEnoughToHoldOut(int seed) {
    Panel given = carParks(seed, 3).gappy(seed, 50).given();
    double readings = given.steps() * given.series() - given.missing();
    Fit fit = DEFAULT.fit(given);
    // There are three folds, and each hides about 12%.
    assertEquals(0.36, fit.heldOut().stream().mapToLong(e -> e.count()).sum() / readings, 0.06);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aStuckCounterIsFoundAmongFullDays(int seed) {
    Simulated sound = carParks(seed, 2);
    int from = 48 * 7 * seed + 19;
    Simulated data =
        sound.faulty(
            (n, m, y) -> m == 0 && n > from && n < from + 100 ? sound.truth().value(from, 0) : y);
    assertEquals(
        IntStream.range(from + 1, from + 100).filter(n -> !data.isHidden(n, 0)).boxed().toList(),
        DEFAULT.fit(data.given()).estimates().outliers().stream().map(Outlier::step).toList());
  }

  @Test
  void oneSolarSeriesBeatsLinearInterpolation() {
    double ratio = 0;
    for (int seed = 1; seed <= 4; seed++) {
      Simulated data =
          factors(seed, 96 * 14, 1)
              .map(
                  (n, m, y) ->
                      900 * Math.max(0, -Math.cos(n * Math.PI / 48)) / (1 + Math.exp(-1 - y)))
              .every(Duration.ofMinutes(15))
              .gappy(seed, 12 * seed);
      ratio += data.rmse(DEFAULT) / data.rmse(data::line) / 4;
    }
    assertBelow(0.9, ratio);
  }

  @Test
  void intervalsHoldLogNormalReadings() {
    double covered = 0;
    for (int seed = 1; seed <= 4; seed++) {
      Simulated data = factors(seed, 800, seed).map((n, m, y) -> Math.exp(2 + y)).gappy(seed, 16);
      covered += coverage(data, DEFAULT.withTransform(Transformation.LOG).fit(data.given())) / 4;
    }
    assertEquals(0.95, covered, 0.02);
  }
}
