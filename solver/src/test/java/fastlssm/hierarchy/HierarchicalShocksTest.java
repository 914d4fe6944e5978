package fastlssm.hierarchy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Shocks that last one step, the choice of them, and intervals that allow for learning. */
class HierarchicalShocksTest {
  private static final int TRAIN = 60;
  private static final int STEPS = 200;
  private static final HierarchicalModel MODEL =
      HierarchicalModel.withDefaults().withIterations(60).withThreads(1);

  /**
   * Shops with an intercept and a slope.
   *
   * @param top the persistence of what all shops share
   * @param own that of a shop's deviation
   * @param lagging whether a shop follows the top with a lag, as in the paper
   */
  record Market(double top, double own, boolean lagging) {
    HierarchicalData draw(int seed, int shops) {
      Random random = new Random(seed);
      double[][] x = new double[STEPS][shops];
      double[][] y = new double[STEPS][shops];
      double[] shared = new double[2];
      double[][] deviations = new double[shops][2];
      for (int t = 0; t < STEPS; t++) {
        for (int j = 0; j < 2; j++) {
          double move = (top - 1) * shared[j] + 0.5 * random.nextGaussian();
          shared[j] += move;
          for (double[] deviation : deviations) {
            deviation[j] =
                own * (deviation[j] - (lagging ? move : 0)) + 0.2 * random.nextGaussian();
          }
        }
        for (int i = 0; i < shops; i++) {
          x[t][i] = random.nextGaussian();
          double slope = shared[1] + deviations[i][1] - 1;
          y[t][i] =
              5 + shared[0] + deviations[i][0] + slope * x[t][i] + 0.3 * random.nextGaussian();
        }
      }
      return HierarchicalData.of(Panel.of(y)).withIntercept().withCovariate("x", (t, i) -> x[t][i]);
    }
  }

  private static final Market PERSISTENT = new Market(0.9, 0.8, true);
  private static final Market PASSING = new Market(0, 0, false);
  private static final Market BOTH = new Market(0, 0.9, false);

  record Score(double error, double coverage) {}

  static Score score(HierarchicalModel model, HierarchicalData data, int train) {
    HierarchicalForecasts forecasts =
        model.forecaster(model.fit(data.first(train)).parameters(), data).follow(data);
    Panel y = data.responses();
    double cells = (double) (STEPS - train) * y.series();
    double squares = 0;
    int covered = 0;
    for (int t = train; t < STEPS; t++) {
      for (int i = 0; i < y.series(); i++) {
        double error = y.value(t, i) - forecasts.means().value(t, i);
        squares += error * error;
        covered += Math.abs(error) < 1.96 * forecasts.standardDeviations().value(t, i) ? 1 : 0;
      }
    }
    return new Score(squares / cells, covered / cells);
  }

  /** Returns the default's squared error over a rival's, on average over two seeds. */
  private static double against(HierarchicalModel rival, Market market) {
    return IntStream.range(0, 2)
        .mapToObj(seed -> market.draw(seed, 40))
        .mapToDouble(data -> score(MODEL, data, TRAIN).error / score(rival, data, TRAIN).error)
        .average()
        .orElseThrow();
  }

  @Test
  void realPersistenceKeepsThePapersModel() {
    assertEquals(1, against(MODEL.withShocks(false), PERSISTENT));
  }

  @Test
  void aPassingShockAloneIsForecastAsWellAsWithoutMemory() {
    assertEquals(1, against(MODEL.withMemory(false), PASSING), 0.02);
  }

  @Test
  void lastingDeviationsUnderAPassingShockBeatBothModels() {
    double full = against(MODEL.withShocks(false), BOTH);
    double forgetful = against(MODEL.withMemory(false), BOTH);
    assertTrue(full < 0.95 && forgetful < 0.95, full + ", " + forgetful);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL"})
  void noIterationWithShocksLowersTheObjective(Method method) {
    HierarchicalData data = BOTH.draw(1, 4).groupedBy(List.of("p", "q", "p", "q")).first(30);
    HierarchicalModel model = MODEL.withMethod(method).withShocks(true).withTolerance(0);
    List<Progress> trace = model.withStandardising(false).fit(data).trace();
    assertEquals(60, trace.size());
    for (int k = 1; k < trace.size(); k++) {
      assertTrue(trace.get(k).bound() >= trace.get(k - 1).bound(), "iteration " + k);
    }
  }

  @Test
  void statesIncludeTheShocks() {
    HierarchicalData data = BOTH.draw(2, 40).first(TRAIN);
    HierarchicalFit fit = MODEL.withStandardising(false).fit(data);
    assertEquals(1, fit.parameters().shocks().size());
    assertEquals(0.9, fit.parameters().levels().get(1).transition()[0][0], 0.07);
    for (int t = 1; t < TRAIN; t++) {
      double sales = 0;
      double intercepts = 0;
      for (int i = 0; i < 40; i++) {
        sales += data.responses().value(t, i) / 40;
        intercepts += fit.states().mean(1, i, t)[0] / 40;
      }
      assertEquals(sales, intercepts, 0.8, "step " + t);
    }
  }

  @Test
  void intervalsHoldAfterShortTraining() {
    double calibrated = 0;
    double known = 0;
    for (int seed = 0; seed < 2; seed++) {
      HierarchicalData data = PERSISTENT.draw(seed, 40);
      Score with = score(MODEL, data, 15);
      Score without = score(MODEL.withCalibration(false), data, 15);
      assertEquals(without.error, with.error);
      calibrated += with.coverage / 2;
      known += without.coverage / 2;
    }
    assertEquals(0.95, calibrated, 0.03);
    assertTrue(known < 0.9, "known parameters cover " + known);
  }

  @Test
  void aStoredModelForecastsAsTheFitDidStepByStep(@TempDir Path folder) throws IOException {
    HierarchicalData data = HierarchicalData.of(BOTH.draw(3, 6).responses()).withIntercept();
    HierarchicalModel model = MODEL.withShocks(true).withOutliers(false).withIterations(5);
    HierarchicalParameters learned = model.fit(data.first(20)).parameters();
    Path file = folder.resolve("model.json");
    learned.write(file);
    String text = Files.readString(file);
    assertTrue(text.contains("\"version\" : 2"));
    HierarchicalParameters read = HierarchicalParameters.read(file);
    assertArrayEquals(learned.shocks().get(0), read.shocks().get(0));

    HierarchicalForecasts expected = model.forecaster(learned, data).follow(data);
    HierarchicalForecaster forecaster = MODEL.forecaster(read, data);
    for (int t = 0; t < STEPS; t++) {
      ResponseForecast next = forecaster.predict(0, 1);
      assertEquals(expected.means().value(t, 0), next.mean());
      assertEquals(expected.standardDeviations().value(t, 0), Math.sqrt(next.variance()));
      int step = t;
      forecaster.observe(
          IntStream.range(0, 6).mapToDouble(i -> data.responses().value(step, i)).toArray(),
          new double[6][0]);
    }

    Files.writeString(file, text.replace("\"widening\" : ", "\"widening\" : -"));
    Exception refusal =
        assertThrows(IllegalArgumentException.class, () -> HierarchicalParameters.read(file));
    assertTrue(String.valueOf(refusal.getMessage()).contains("widening"));
  }

  @Test
  void aHopelessTrialEndsEarlyAndACancelledOneSaysSo() {
    HierarchicalData data = PERSISTENT.draw(0, 40).first(TRAIN);
    List<Progress> heard = new ArrayList<>();
    HierarchicalModel model = MODEL.withTolerance(0).withProgress(heard::add);
    assertEquals(StopReason.ITERATION_LIMIT, model.fit(data).stopReason());
    assertTrue(heard.size() > 60 && heard.size() < 100, heard.size() + " iterations");
    heard.clear();
    HierarchicalFit fit = model.withCancellation(() -> heard.size() > 61).fit(data);
    assertEquals(StopReason.CANCELLED, fit.stopReason());
    assertEquals(60, fit.trace().size());
    assertThrows(
        IllegalArgumentException.class, () -> MODEL.withMemory(false).withShocks(true).fit(data));
  }
}
