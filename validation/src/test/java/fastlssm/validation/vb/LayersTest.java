package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.GammaPrior;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import fastlssm.data.Holdout;
import fastlssm.data.Score;
import fastlssm.validation.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The default fit on simulated series with cycles, a shared state and residuals of their own. */
class LayersTest {
  private static final StateSpaceModel MODEL = StateSpaceModel.withLatentDimension(3);
  private static final List<String> NAMES = IntStream.range(0, 12).mapToObj(m -> "s" + m).toList();

  private static double[][] simulate(int steps, int hours, double amplitude) {
    Random random = new Random(3);
    double[][] values = new double[steps][NAMES.size()];
    double shared = 0;
    double[] own = new double[NAMES.size()];
    for (int n = 0; n < steps; n++) {
      shared = 0.9 * shared + 0.5 * random.nextGaussian();
      double day = n * hours / 24.0;
      double cycles =
          amplitude
              * (3 * Math.sin(2 * Math.PI * day) - 8 * Math.cos(2 * Math.PI * day / 365.2425));
      for (int m = 0; m < own.length; m++) {
        own[m] = 0.8 * own[m] + 0.3 * random.nextGaussian();
        values[n][m] =
            m + (1 + 0.05 * m) * (cycles + shared) + own[m] + 0.15 * random.nextGaussian();
      }
    }
    return values;
  }

  private static Panel panel(int steps, int hours, Panel.Cells cells) {
    return Panel.of(steps, NAMES, cells)
        .withTimeline(
            new Timeline.Clock(LocalDateTime.of(2020, 1, 1, 0, 0), Duration.ofHours(hours)));
  }

  private final double[][] truth = simulate(4400, 4, 1);
  private final Panel training = Holdout.of(panel(4400, 4, (n, m) -> truth[n][m]), 1).training();

  private Score score(StateSpaceModel model) {
    Fit fit = model.fit(training);
    return Score.of(
        panel(4400, 4, (n, m) -> Double.isNaN(training.value(n, m)) ? truth[n][m] : Double.NaN),
        fit::mean,
        fit::standardDeviation);
  }

  @Test
  void eachLayerEarnsItsPlaceAndIntervalsCover() {
    Score full = score(MODEL);
    assertEquals(0.95, full.coverage(), 0.015);
    for (StateSpaceModel less :
        List.of(MODEL.withCycles(false), MODEL.withStates(false), MODEL.withResiduals(false))) {
      assertTrue(score(less).rmse() > 1.01 * full.rmse());
    }
    FittedModel model = MODEL.fit(training).model();
    assertEquals(List.of("daily", "annual"), model.cycles());
    assertEquals(0.8, Arrays.stream(model.residualPersistence()).sorted().toArray()[6], 0.05);
    assertEquals(0, MODEL.withStates(false).fit(training).model().effectiveDimension());
  }

  @Test
  void calibrationMendsIntervalsThatAreTooNarrow() {
    Random random = new Random(5);
    double[][] values = new double[6000][NAMES.size()];
    // The steps are independent. With slow weather, 25 gaps would be too few to measure coverage.
    for (double[] row : values) {
      double weather = random.nextGaussian();
      Arrays.setAll(row, m -> weather + 0.1 * random.nextGaussian());
    }
    Panel gappy = panel(6000, 1, (n, m) -> n / 24 % 10 == 5 ? Double.NaN : values[n][m]);
    // A prior that holds the noise at a quarter of its variance makes a model too sure of itself.
    StateSpaceModel wrong =
        MODEL
            .withCycles(false)
            .withStates(false)
            .withResiduals(false)
            .withNoisePrior(new GammaPrior(4e8, 1e8));
    for (boolean calibrated : new boolean[] {true, false}) {
      Fit fit = wrong.withCalibration(calibrated).fit(gappy);
      Score score =
          Score.of(
              Panel.of(
                  values.length, NAMES, (n, m) -> n / 24 % 10 == 5 ? values[n][m] : Double.NaN),
              fit::mean,
              fit::standardDeviation);
      assertEquals(calibrated ? 0.95 : 0.68, score.coverage(), calibrated ? 0.03 : 0.08);
    }
  }

  @Test
  void cyclesFollowTheSpanAndTheData() {
    double[][] flat = simulate(4400, 4, 0);
    assertEquals(List.of(), MODEL.fit(panel(4400, 4, (n, m) -> flat[n][m])).model().cycles());
    Panel numbered = Panel.of(500, NAMES, (n, m) -> truth[n][m]);
    assertEquals(List.of("6-step"), MODEL.fit(numbered).model().cycles());
    assertEquals(List.of("6-step"), MODEL.withPeriods(6).fit(numbered).model().cycles());
    assertThrows(IllegalArgumentException.class, () -> MODEL.withPeriods(600).fit(numbered));
  }

  @Test
  void aSeriesOfOneSummerBorrowsItsWinter() {
    Fit fit =
        MODEL.fit(
            panel(4400, 4, (n, m) -> m == 5 && (n < 900 || n > 1400) ? Double.NaN : truth[n][m]));
    Score score =
        Score.of(
            panel(4400, 4, (n, m) -> m == 5 && n > 1400 ? truth[n][m] : Double.NaN),
            fit::mean,
            fit::standardDeviation);
    assertTrue(score.rmse() < 0.8 && score.coverage() > 0.85, score.toString());
    assertTrue(fit.warnings().toString().contains("'s5'"));
  }

  @Test
  void shiftingOrRescalingOneSeriesChangesNothingElse() {
    Fit fit = MODEL.fit(training);
    Fit moved =
        MODEL.fit(
            panel(
                4400,
                4,
                (n, m) -> m == 2 ? 1e4 - 37.5 * training.value(n, m) : training.value(n, m)));
    for (int n = 0; n < training.steps(); n++) {
      for (int m = 0; m < NAMES.size(); m++) {
        assertEquals(
            fit.mean(n, m), m == 2 ? (1e4 - moved.mean(n, m)) / 37.5 : moved.mean(n, m), 1e-6);
        assertEquals(
            fit.standardDeviation(n, m), moved.standardDeviation(n, m) / (m == 2 ? 37.5 : 1), 1e-6);
      }
    }
  }

  @Test
  void restartsKeepTheBestBound() {
    Map<Integer, Double> last = new HashMap<>();
    Fit fit =
        MODEL
            .withIterations(4)
            .withRestarts(4)
            .withProgress(p -> last.put(p.restart(), p.bound()))
            .fit(training);
    assertEquals(4, fit.starts());
    assertEquals(4, Set.copyOf(last.values()).size());
    assertEquals(Collections.max(last.values()), fit.bound());
  }

  @Test
  void evaluateScoresBothKindsOfGap(@TempDir Path folder) {
    Path file = folder.resolve("weather.csv");
    Run.of("simulate", "weather", "--steps", 10_000, "--out", file).succeeded();
    List<String> lines =
        Run.of("evaluate", file, "--iterations", 10).succeeded().out().lines().toList();
    assertEquals(
        List.of("gaps", "scattered", "outages", "all"),
        lines.stream().limit(4).map(line -> line.split(" ")[0]).toList());
    String[] all = lines.get(3).split(" +");
    assertTrue(Double.parseDouble(all[2]) < Double.parseDouble(all[4]), lines.get(3));
  }
}
