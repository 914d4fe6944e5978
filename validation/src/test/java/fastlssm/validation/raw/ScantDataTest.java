package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.assertWarns;
import static fastlssm.validation.raw.Simulated.factors;
import static fastlssm.validation.raw.Simulated.names;
import static fastlssm.validation.raw.Simulated.paths;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StopReason;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Short, single, constant and nearly empty series, and gaps at the start. */
class ScantDataTest {
  @ParameterizedTest
  @CsvSource({"1, 20, 1, 1", "2, 8, 1, -3", "3, 12, 9, 0.5", "4, 40, 2, 2", "5, 3, 1, 1"})
  void aGapInAShortLineIsFilledFromItsNeighbours(long seed, int steps, int gap, double slope) {
    Random random = new Random(seed);
    Simulated data =
        Simulated.of(steps, 1, (n, m) -> 10 + slope * (n + 0.08 * random.nextGaussian()))
            .hiding((n, m) -> n == gap);
    assertBelow(0.3 * Math.abs(slope), data.rmse(DEFAULT));
  }

  @ParameterizedTest
  @CsvSource({"1, 400, 1, 40", "2, 200, 1, 25", "3, 600, 3, 100", "4, 300, 2, 60", "5, 90, 1, 30"})
  void aLeadingGapStaysAmongTheReadings(long seed, int steps, int series, int gap) {
    Simulated data =
        factors(seed, steps, series).map((n, m, y) -> 21 + 2.5 * y).hiding((n, m) -> n < gap);
    Fit fit = DEFAULT.fit(data.given());
    for (int m = 0; m < series; m++) {
      int column = m;
      double[] seen =
          IntStream.range(gap, steps)
              .mapToDouble(n -> data.given().value(n, column))
              .sorted()
              .toArray();
      for (int n = 0; n < gap; n++) {
        double fill = fit.mean(n, m);
        assertTrue(fill > seen[0] && fill < seen[seen.length - 1], fill + " at step " + n);
        assertBelow(seen[seen.length - 1] - seen[0], fit.standardDeviation(n, m));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 35, 0.11", "2, 60, 0.05", "4, 48, 0.08"})
  void aLeadingGapInGrowthIsFilledFromBelow(long seed, int steps, double rate) {
    Random random = new Random(seed);
    Simulated data =
        Simulated.of(steps, 1, (n, m) -> 5000 * Math.exp(rate * n + 0.025 * random.nextGaussian()))
            .hiding((n, m) -> n < 10 && n % 4 < 2);
    assertEquals(5000, DEFAULT.fit(data.given()).mean(0, 0), 750);
  }

  @ParameterizedTest
  @CsvSource({"26, 1, 5", "3, 1, 0", "500, 2, -1e6"})
  void constantSeriesAreFilledWithTheirValue(int steps, int series, double value) {
    Simulated data = Simulated.of(steps, series, (n, m) -> value).hiding((n, m) -> n % 4 == 1);
    Fit fit = DEFAULT.fit(data.given());
    for (Panel.Cells path : paths(fit.estimates())) {
      assertEquals(0, data.count((n, m) -> path.at(n, m) != value));
    }
    assertEquals(value, fit.forecast(3).mean(2, 0));
    assertWarns(fit, "'s0' is constant");
    assertEquals(series, fit.warnings().size(), fit.warnings().toString());
    assertEquals(StopReason.CONVERGED, fit.stopReason());
    assertBelow(5, fit.trace().size());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aNearlyEmptySeriesIsFilledAndSparesTheOthers(int readings) {
    Simulated full = factors(readings, 400, 4).gappy(readings, 10);
    Panel panel =
        Panel.of(
            400,
            names(5),
            (n, m) ->
                m < 4
                    ? full.given().value(n, m)
                    : n % 50 == 9 && n / 50 < readings ? full.truth().value(n, 0) : Double.NaN);
    Fit fit = DEFAULT.fit(panel);
    assertBelow(1.1 * full.rmse(DEFAULT), full.score(fit).rmse());
    for (int n = 0; n < 400; n++) {
      assertBelow(6, Math.abs(fit.mean(n, 4)));
      assertBelow(10, fit.standardDeviation(n, 4));
    }
  }

  @Test
  void severalSequencesAreEachScreenedAndBounded() {
    List<Simulated> parts =
        IntStream.of(500, 150, 40)
            .mapToObj(
                steps ->
                    factors(steps, steps, 3)
                        .map((n, m, y) -> Math.max(0, y + 0.5))
                        .gappy(steps, 5)
                        .faulty((n, m, y) -> steps == 150 && n / 2 == 35 && m == 1 ? 900 : y))
            .toList();
    Fit fit = DEFAULT.fit(parts.stream().map(Simulated::given).toList());
    for (int s = 0; s < parts.size(); s++) {
      Estimates estimates = fit.allEstimates().get(s);
      assertEquals(s == 1, !estimates.outliers().isEmpty());
      assertBelow(0.5, parts.get(s).rmse(estimates::mean));
      for (Panel.Cells path : paths(estimates)) {
        assertEquals(0, parts.get(s).count((n, m) -> !(path.at(n, m) >= 0)));
      }
    }
  }
}
