package fastlssm.internal.forecast;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.kalman.KalmanFilter;
import fastlssm.kalman.LinearSystem;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The filters in lanes, beside the general Kalman filter. */
class DriftFilterTest {
  @Test
  void everyModelForecastsAsItsKalmanFilterDoes() {
    Random random = new Random(1);
    double[] y = new double[80];
    Arrays.setAll(y, n -> 0.05 * n + random.nextGaussian());
    List<Drift> menu = Drift.menu(5000);
    DriftFilter filter = new DriftFilter(ScalarArithmetic.INSTANCE, menu, y.length);
    double[][] states = new double[3][menu.size()];
    filter.run(states, 0, y, 0, 30);
    filter.run(states, 30, y, 30, y.length);
    for (int k = 0; k < menu.size(); k++) {
      Drift model = menu.get(k);
      KalmanFilter reference = KalmanFilter.of(system(model));
      for (double reading : y) {
        reference.predict();
        reference.condition(new double[] {reading});
      }
      double[] state = {states[0][k], states[1][k], states[2][k]};
      for (int h = 1; h <= 20; h++) {
        reference.predict();
        double[] x = reference.mean(new double[3]);
        double[][] p = reference.covariance(new double[3][3]);
        double variance = p[0][0] + 2 * p[0][2] + p[2][2] + model.noise();
        // The vague start costs six digits, and the reference needs a little noise.
        assertEquals(x[0] + x[2], model.forecast(state, h), 1e-6, model.toString());
        assertEquals(variance, filter.variance(k, h), 1e-6 * variance, model.toString());
      }
    }
  }

  private static LinearSystem system(Drift model) {
    double rho = model.persistence();
    double[] start = model.start();
    return LinearSystem.of(
        new double[][] {{1, 1, 0}, {0, model.damping(), 0}, {0, 0, rho}},
        new double[][] {{1, 0, 1}},
        diagonal(model.level(), model.slope(), model.passing() * (1 - rho * rho)),
        new double[][] {{model.noise() + 1e-9}},
        new double[3],
        diagonal(start[0], start[2], start[5]));
  }

  private static double[][] diagonal(double a, double b, double c) {
    return new double[][] {{a, 0, 0}, {0, b, 0}, {0, 0, c}};
  }
}
