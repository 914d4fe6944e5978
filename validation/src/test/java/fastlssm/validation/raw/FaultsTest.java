package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.assertWarns;
import static fastlssm.validation.raw.Simulated.factors;
import static fastlssm.validation.raw.Simulated.warns;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Outlier;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faulty readings are left out of the default fit, and sound ones are not. */
class FaultsTest {
  @ParameterizedTest
  @CsvSource({"1, 1200, 6, 9999", "2, 400, 3, -500", "3, 800, 1, 300"})
  void oneSpikeChangesNeitherFillsNorErrorBars(long seed, int steps, int series, double spike) {
    Simulated clean = factors(seed, steps, series).gappy(seed, 12);
    // A spike beside a gap harms even a fit that only interpolates.
    int at =
        IntStream.range(99, steps)
            .filter(n -> !clean.isHidden(n, 0) && clean.isHidden(n + 1, 0))
            .findFirst()
            .orElseThrow();
    Simulated spiked = clean.faulty((n, m, y) -> n == at && m == 0 ? spike : y);
    Fit without = DEFAULT.fit(clean.given());
    Fit fit = DEFAULT.fit(spiked.given());
    double rmse = clean.score(without).rmse();
    assertEquals(rmse, spiked.score(fit).rmse(), 0.05 * rmse);
    double[] bars = new double[2];
    for (int n : IntStream.range(0, steps).filter(k -> clean.isHidden(k, 0)).toArray()) {
      bars[0] += without.standardDeviation(n, 0);
      bars[1] += fit.standardDeviation(n, 0);
    }
    assertEquals(1, bars[1] / bars[0], 0.1);
    assertBelow(spiked.rmse(DEFAULT.withOutliers(false)), 1.5 * rmse);

    Estimates estimates = fit.estimates();
    assertEquals(List.of(at), estimates.outliers().stream().map(Outlier::step).toList());
    assertWarns(fit, "'s0' has 1 outlier");
    assertEquals(spike, estimates.filled(at, 0));
    assertEquals(fit.mean(at, 0), estimates.withOutliersReplaced().filled(at, 0));
  }

  @ParameterizedTest
  @CsvSource({"4, 1500, 8, 8", "5, 2000, 3, 50"})
  void spikesInHalfAPerCentOfTheCellsCostLittle(long seed, int steps, int series, double size) {
    Simulated clean = factors(seed, steps, series).gappy(seed, 24);
    Random random = new Random(seed);
    Simulated spiked =
        clean.faulty(
            (n, m, y) -> random.nextInt(200) == 0 ? y + (random.nextBoolean() ? size : -size) : y);
    double limit = 1.1 * clean.rmse(DEFAULT);
    assertBelow(limit, spiked.rmse(DEFAULT));
    assertBelow(spiked.rmse(DEFAULT.withOutliers(false)), limit);
  }

  @ParameterizedTest
  @CsvSource({"6, 900, 5, 7999, 40", "7, 1500, 3, -99, 150", "8, 700, 4, 0.5, 120"})
  void aRunOfOneValueIsLeftOut(long seed, int steps, int series, double value, int length) {
    Simulated clean = factors(seed, steps, series).gappy(seed, 12);
    Simulated.Where run = (n, m) -> m == 1 && n >= 300 && n < 300 + length;
    Simulated faulty = clean.faulty((n, m, y) -> run.at(n, m) ? value : y);
    Fit fit = DEFAULT.fit(faulty.given());
    // The first reading of a stuck stretch may be the last sound one.
    assertEquals(
        IntStream.range(301, 300 + length).filter(n -> !clean.isHidden(n, 1)).boxed().toList(),
        fit.estimates().outliers().stream().map(Outlier::step).filter(n -> n != 300).toList());
    assertWarns(fit, "'s1' may be stuck");
    double limit = 1.1 * clean.rmse(DEFAULT);
    assertBelow(limit, faulty.score(fit).rmse());
    assertBelow(faulty.rmse(DEFAULT.withOutliers(false)), faulty.score(fit).rmse());
  }

  @ParameterizedTest
  @CsvSource({"9, 800, 6, 1", "10, 1200, 4, 5"})
  void anExtremeThatTheOtherSeriesShareIsKept(long seed, int steps, int series, int length) {
    Simulated calm = factors(seed, steps, series);
    Simulated.Where storm = (n, m) -> n >= 400 && n < 400 + length;
    Panel shared = calm.map((n, m, y) -> storm.at(n, m) ? y + 9 : y).given();
    assertEquals(List.of(), DEFAULT.fit(shared).estimates().outliers());
    Panel alone = calm.map((n, m, y) -> storm.at(n, m) && m == 0 ? y + 9 : y).given();
    assertEquals(length, DEFAULT.fit(alone).estimates().outliers().size());
  }

  @Test
  void cleanGaussianReadingsAreKept() {
    StateSpaceModel quick = StateSpaceModel.withLatentDimension(2).plain().withIterations(1);
    long readings = 0;
    long flagged = 0;
    for (int seed = 1; seed <= 12; seed++) {
      Panel panel = factors(seed, 500 * seed, 13 - seed).gappy(seed, 20).given();
      readings += (long) panel.steps() * panel.series() - panel.missing();
      flagged += quick.withOutliers(true).fit(panel).estimates().outliers().size();
    }
    assertBelow(1e-4, (double) flagged / (double) readings);
  }

  @ParameterizedTest
  @CsvSource({"1, 400, 8, 0.5", "2, 900, 3, 0.1"})
  void smallCountsAreNotStuckAndNeverNegative(long seed, int steps, int series, double rate) {
    Random random = new Random(seed);
    Simulated counts =
        factors(seed, steps, series)
            .map((n, m, y) -> poisson(random, rate * Math.exp(0.6 * y)))
            .every(Duration.ofDays(1))
            .gappy(seed, 7);
    Fit fit = DEFAULT.fit(counts.given());
    assertFalse(warns(fit, "stuck"), fit.warnings().toString());
    assertEquals(0, counts.count((n, m) -> fit.estimates().lower(n, m, 0.95) < 0));
    Estimates plain = DEFAULT.plain().fit(counts.given()).estimates();
    assertNotEquals(0, counts.count((n, m) -> plain.lower(n, m, 0.95) < 0));
  }

  private static double poisson(Random random, double rate) {
    int count = 0;
    for (double t = random.nextExponential(); t < rate; t += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
