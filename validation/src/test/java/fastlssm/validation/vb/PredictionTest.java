package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.JointStates;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forecasts and draws, on data simulated from the model. */
class PredictionTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void forecastIntervalsCover(boolean plain) {
    StateSpaceModel model =
        plain
            ? StateSpaceModel.withLatentDimension(4).plain()
            : StateSpaceModel.withLatentDimension(4);
    int[] covered = new int[10];
    int cells = 0;
    for (int seed = 0; seed < 4; seed++) {
      double[][] y = new Problem(seed, 3, 8, 0.1, 12_000).values[0];
      FittedModel fitted = model.fit(Panel.of(Arrays.copyOf(y, 2000))).model();
      for (int end = 2050; end + 10 < y.length; end += 40) {
        Forecast forecast =
            fitted.apply(Panel.of(Arrays.copyOfRange(y, end - 40, end))).forecast(10);
        for (int m = 0; m < 8; m++) {
          int series = m;
          if (Arrays.stream(y, end, end + 10).noneMatch(row -> Double.isNaN(row[series]))) {
            cells++;
            for (int h = 0; h < 10; h++) {
              covered[h] +=
                  y[end + h][m] > forecast.lower(h, m, 0.95)
                          && y[end + h][m] < forecast.upper(h, m, 0.95)
                      ? 1
                      : 0;
            }
          }
        }
      }
      Forecast own = fitted.forecast(1);
      assertEquals("2001", own.timeline().label(0));
      if (plain) {
        assertEquals(
            1,
            Math.pow(own.standardDeviation(0, 0), 2) - Math.pow(own.signalDeviation(0, 0), 2),
            0.2);
      }
    }
    for (int count : covered) {
      assertEquals(0.95, (double) count / cells, 0.02);
    }
  }

  @Test
  void drawsReproduceTheSmoothedMoments() {
    double[][] values = new Problem(1, 2, 5, 0.3, 400).values[0];
    int[] steps = {0, 70, 398};
    // Neighbouring states are strongly correlated where there are no readings.
    for (int step : steps) {
      Arrays.fill(values[step], Double.NaN);
      Arrays.fill(values[step + 1], Double.NaN);
    }
    Estimates estimates = StateSpaceModel.withLatentDimension(2).fit(Panel.of(values)).estimates();
    JointStates joint = estimates.jointStates();
    Random random = new Random(1);
    int count = 20_000;
    SimpleMatrix[] samples =
        Arrays.stream(steps).mapToObj(n -> new SimpleMatrix(count, 4)).toArray(SimpleMatrix[]::new);
    for (int i = 0; i < count; i++) {
      double[][] x = joint.draw(random);
      for (int k = 0; k < steps.length; k++) {
        for (int j = 0; j < 4; j++) {
          samples[k].set(
              i, j, x[steps[k] + j / 2][j % 2] - estimates.stateMean(steps[k] + j / 2)[j % 2]);
        }
      }
    }
    for (int k = 0; k < steps.length; k++) {
      SimpleMatrix second = samples[k].transpose().mult(samples[k]).divide(count);
      double size = second.elementMaxAbs();
      assertEquals(
          0,
          SimpleMatrix.ones(1, count).mult(samples[k]).elementMaxAbs() / count,
          4 * Math.sqrt(size / count));
      List<double[][]> expected =
          List.of(
              estimates.stateCovariance(steps[k]),
              joint.lagOneCovariance(steps[k]),
              estimates.stateCovariance(steps[k] + 1));
      for (int b = 0; b < 3; b++) {
        assertArrayEquals(
            Dense.flat(new SimpleMatrix(expected.get(b))),
            Dense.flat(Dense.block(second, 2, b / 2, (b + 1) / 2)),
            0.04 * size);
      }
      assertTrue(
          Dense.block(second, 2, 0, 1).elementMaxAbs() > 0.1 * size,
          "the steps must be correlated for this to test anything");
    }
  }
}
