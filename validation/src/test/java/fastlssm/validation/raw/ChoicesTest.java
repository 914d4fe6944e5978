package fastlssm.validation.raw;

import static fastlssm.validation.raw.Simulated.DEFAULT;
import static fastlssm.validation.raw.Simulated.assertBelow;
import static fastlssm.validation.raw.Simulated.assertWarns;
import static fastlssm.validation.raw.Simulated.autoregression;
import static fastlssm.validation.raw.Simulated.factors;
import static fastlssm.validation.raw.Simulated.names;
import static fastlssm.validation.raw.Simulated.warns;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.HeldOutError;
import fastlssm.Panel;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.Transformation;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Held-out readings choose the structure that a simulation has, and say how well it fills. */
class ChoicesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void persistentResidualsAreLearnedWithTheStates(int seed) {
    Random random = new Random(seed);
    double[] shared = autoregression(random, 1200, 0.5);
    double[][] own = new double[8][];
    Arrays.setAll(own, m -> autoregression(random, 1200, 0.98));
    Simulated data = Simulated.of(1200, 8, (n, m) -> shared[n] + 2 * own[m][n]).gappy(seed, 5);
    StateSpaceModel model = StateSpaceModel.withLatentDimension(2);
    Fit fit = model.fit(data.given());
    assertEquals(Optional.of(ResidualModel.JOINT), fit.model().residualModel());
    assertBelow(data.rmse(model.withResidualModel(ResidualModel.SEPARATE)), data.score(fit).rmse());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTransformIsChosenOnlyWhereItHelps(int seed) {
    Simulated gaussian = factors(seed, 1500, 6).gappy(seed, 10);
    Simulated skewed = gaussian.map((n, m, y) -> Math.exp((0.4 + 0.15 * m) * y));
    Fit fit = DEFAULT.fit(skewed.given());
    assertNotEquals(Transformation.NONE, fit.model().transform());
    assertBelow(skewed.rmse(DEFAULT.withTransform(Transformation.NONE)), skewed.score(fit).rmse());
    Panel positive = gaussian.map((n, m, y) -> y + 5).given();
    assertEquals(Transformation.NONE, DEFAULT.fit(positive).model().transform());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 14})
  void theDimensionFollowsTheNumberOfFactors(int count) {
    Random random = new Random(count);
    double[][] states = new double[count][];
    Arrays.setAll(states, j -> autoregression(random, 500, 0.6));
    double[] loadings = random.doubles(40L * count, -1, 1).toArray();
    Simulated data =
        Simulated.of(
                500,
                40,
                (n, m) ->
                    IntStream.range(0, count)
                            .mapToDouble(j -> loadings[m * count + j] * states[j][n])
                            .sum()
                        + 0.2 * random.nextGaussian())
            .gappy(count, 5);
    Fit fit = DEFAULT.fit(data.given());
    assertEquals(count, fit.model().effectiveDimension(), 1);
    assertBelow(0.3, data.score(fit).rmse());
    Fit fixed = StateSpaceModel.withLatentDimension(1).fit(data.given());
    assertEquals(1, fixed.model().latentDimension());
    assertBelow(data.score(fixed).rmse(), 0.3);
  }

  @Test
  void aSeriesThatLinearInterpolationFillsBetterIsNamed() {
    Random random = new Random(1);
    double[] smooth = autoregression(random, 800, 0.995);
    Simulated data = factors(1, 800, 5).map((n, m, y) -> m == 4 ? smooth[n] : y).gappy(1, 5);
    Fit fit = StateSpaceModel.withLatentDimension(1).withResiduals(false).fit(data.given());
    assertWarns(fit, "worse than by linear interpolation in ");
    assertWarns(fit, "'s4' (RMSE");

    Simulated good = factors(2, 1500, 6).gappy(2, 10);
    Fit sound = DEFAULT.fit(good.given());
    assertFalse(warns(sound, "linear interpolation"));
    assertEquals(names(6), sound.heldOut().stream().map(HeldOutError::series).toList());
    double rmse = good.score(sound).rmse();
    assertEquals(
        rmse,
        sound.heldOut().stream().mapToDouble(HeldOutError::rmse).average().orElseThrow(),
        0.2 * rmse);
  }

  @ParameterizedTest
  @CsvSource({"1, 3000, 4, 0", "2, 6000, 5, 1500"})
  void intervalsCoverInShortGapsWhateverTheLongOnes(long seed, int steps, int series, int absent) {
    Random random = new Random(seed);
    double[][] slopes = new double[series][];
    Arrays.setAll(slopes, m -> autoregression(random, steps, 0.9));
    double[] levels = new double[series];
    Simulated whole = factors(seed, steps, series).map((n, m, y) -> 0.1 * y).gappy(seed, 3);
    double[][] drift = new double[steps][];
    for (int n = 0; n < steps; n++) {
      for (int m = 0; m < series; m++) {
        levels[m] = 0.995 * levels[m] + 0.05 * slopes[m][n];
      }
      drift[n] = levels.clone();
    }
    Simulated data = whole.map((n, m, y) -> y + drift[n][m]);
    Fit fit =
        DEFAULT.fit(data.hiding((n, m) -> m < 2 && (n + m * steps / 2) % steps < absent).given());
    Simulated.Where brief = (n, m) -> m >= 2 || (n + m * steps / 2) % steps >= absent;
    Estimates e = fit.estimates();
    int covered =
        data.count(
            (n, m) ->
                brief.at(n, m)
                    && e.lower(n, m, 0.95) <= data.truth().value(n, m)
                    && data.truth().value(n, m) <= e.upper(n, m, 0.95));
    assertEquals(0.95, (double) covered / data.count(brief), 0.025);
  }

  /** Returns series with a daily cycle and a spike, far enough from zero to have no bound. */
  private static Panel varied(int seed) {
    return factors(seed, 400 + 100 * seed, 3 + seed)
        .map((n, m, y) -> 30 + y + (1 + m) * Math.sin(2 * Math.PI * n / 24))
        .every(Duration.ofHours(1))
        .gappy(seed, 20)
        .faulty((n, m, y) -> n % 200 == 77 && m == 1 ? 500 : y)
        .given();
  }

  @ParameterizedTest
  @CsvSource({"1, 1000, 1", "2, 0, 1e-5", "3, -7, -37.5"})
  void aChangeOfUnitChangesNothingElse(int seed, double shift, double scale) {
    Panel panel = varied(seed);
    Fit fit = DEFAULT.fit(panel);
    Fit moved =
        DEFAULT.fit(
            panel.withCells(
                (n, m) -> m == 1 ? shift + scale * panel.value(n, m) : panel.value(n, m)));
    for (int n = 0; n < panel.steps(); n++) {
      for (int m = 0; m < panel.series(); m++) {
        double unit = m == 1 ? scale : 1;
        assertEquals(fit.mean(n, m), (moved.mean(n, m) - (m == 1 ? shift : 0)) / unit, 1e-5);
        assertEquals(
            fit.standardDeviation(n, m), moved.standardDeviation(n, m) / Math.abs(unit), 1e-5);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void theOrderOfTheColumnsChangesNothing(int seed) {
    Panel panel = varied(seed);
    int last = panel.series() - 1;
    Fit fit = DEFAULT.fit(panel);
    Fit reversed = DEFAULT.fit(panel.withCells((n, m) -> panel.value(n, last - m)));
    for (int n = 0; n < panel.steps(); n++) {
      for (int m = 0; m <= last; m++) {
        assertEquals(fit.mean(n, m), reversed.mean(n, last - m), 1e-5);
        assertEquals(fit.standardDeviation(n, m), reversed.standardDeviation(n, last - m), 1e-5);
      }
    }
  }
}
