package fastlssm.hierarchy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.StopReason;
import fastlssm.kernels.Backend;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What EM chooses, and how it ends on data that cannot determine the model. */
class HierarchicalModelTest {
  private static final HierarchicalModel MODEL = HierarchicalModel.withDefaults();

  @Test
  void theTopTransitionIsDiagonalUntilTheDataSayOtherwise() {
    for (double turn : new double[] {0, 0.8}) {
      Random random = new Random(1);
      double[][] top = new double[80][2];
      for (int t = 1; t < 80; t++) {
        top[t][0] =
            0.9 * (Math.cos(turn) * top[t - 1][0] - Math.sin(turn) * top[t - 1][1])
                + random.nextGaussian();
        top[t][1] =
            0.9 * (Math.sin(turn) * top[t - 1][0] + Math.cos(turn) * top[t - 1][1])
                + random.nextGaussian();
      }
      Panel y =
          Panel.of(
              80,
              List.of("a", "b", "c", "d", "e", "f"),
              (t, i) -> top[t][0] + top[t][1] * Math.sin(t + i) + 0.3 * random.nextGaussian());
      HierarchicalData data =
          HierarchicalData.of(y).withIntercept().withCovariate("x", (t, i) -> Math.sin(t + i));
      HierarchicalModel model = MODEL.withStandardising(false).withMemory(false).withIterations(30);
      assertEquals(
          0.9 * Math.sin(turn),
          model.fit(data).parameters().levels().get(0).transition()[1][0],
          turn == 0 ? 0 : 0.15);
      assertNotEquals(
          0, model.withFullTop(true).fit(data).parameters().levels().get(0).transition()[1][0]);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL", "FACTORIAL"})
  void aLikelihoodWithoutAMaximumEndsWithAWarning(Method method) {
    List<String> names = IntStream.range(0, 12).mapToObj(i -> "copy" + i).toList();
    HierarchicalData data =
        HierarchicalData.of(Panel.of(30, names, (t, i) -> Math.sin(t * t)))
            .withIntercept()
            .withCovariate("x", (t, i) -> Math.cos(3 * t));
    HierarchicalModel model = MODEL.withMethod(method);
    HierarchicalFit fit = model.fit(data);
    assertEquals(StopReason.BOUND_FELL, fit.stopReason());
    assertTrue(fit.warnings().get(0).contains("keeps the best"));
    assertEquals(
        0, model.forecaster(fit.parameters(), data).follow(data).standardDeviations().missing());
    assertTrue(
        model.withIterations(2).fit(data.first(6)).warnings().toString().contains("are few"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 10})
  void aNewSeriesOnItsOwnLevelIsSoonForecastWell(double size) {
    Random random = new Random(1);
    Panel.Cells price = (t, i) -> 3 + Math.sin(t * (i + 1.3));
    List<String> names = IntStream.range(0, 12).mapToObj(i -> "shop" + i).toList();
    // The last six open after the training steps.
    Panel y =
        Panel.of(
            100,
            names,
            (t, i) ->
                i >= 6 && t < 60
                    ? Double.NaN
                    : (i >= 6 ? size : 1)
                        * (100 + 20 * (i % 6) - 15 * price.at(t, i) + 2 * random.nextGaussian()));
    HierarchicalData data = HierarchicalData.of(y).withIntercept().withCovariate("price", price);
    HierarchicalForecasts forecasts =
        MODEL.forecaster(MODEL.fit(data.first(50)).parameters(), data).follow(data);
    double squares = 0;
    int covered = 0;
    for (int i = 6; i < 12; i++) {
      assertTrue(
          forecasts.standardDeviations().value(60, i) > 30,
          "the shops' levels differ by that much");
      for (int t = 70; t < 100; t++) {
        double error = y.value(t, i) - forecasts.means().value(t, i);
        squares += error * error / (size * size * 180);
        covered += Math.abs(error) < 1.96 * forecasts.standardDeviations().value(t, i) ? 1 : 0;
      }
    }
    assertTrue(squares < 2 * 4, "twice the noise variance is below " + squares);
    assertTrue(covered > 0.85 * 180, covered + " of 180");
  }

  /** With seeds 5 and 17, the factorial method's best parameters fail the final E-step. */
  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL", "FACTORIAL"})
  void twoStepsGiveUsableParametersAndAWarning(Method method) {
    HierarchicalModel model = MODEL.withMethod(method).withBackend(Backend.SCALAR).withThreads(1);
    for (int seed = 1; seed < 20; seed += 4) {
      Random random = new Random(seed);
      double[][] x = new double[2][6];
      double[][] y = new double[2][6];
      for (int cell = 0; cell < 12; cell++) {
        x[cell / 6][cell % 6] = random.nextGaussian();
        y[cell / 6][cell % 6] = random.nextGaussian() + x[cell / 6][cell % 6];
      }
      HierarchicalData data =
          HierarchicalData.of(Panel.of(y)).withIntercept().withCovariate("x", (t, i) -> x[t][i]);
      HierarchicalFit fit = model.fit(data);
      assertTrue(fit.warnings().toString().contains("are few"), "seed " + seed);
      assertTrue(Double.isFinite(fit.states().logLikelihood()));
      HierarchicalForecasts forecasts = model.forecaster(fit.parameters(), data).follow(data);
      assertEquals(0, forecasts.standardDeviations().missing());
    }
  }
}
