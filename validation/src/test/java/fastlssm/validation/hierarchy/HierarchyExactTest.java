package fastlssm.validation.hierarchy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalForecaster;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalModel;
import fastlssm.hierarchy.HierarchicalStates;
import fastlssm.hierarchy.Method;
import fastlssm.hierarchy.ResponseForecast;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.kernels.Backend;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Exact inference and forecasts against the dense joint Gaussian. */
class HierarchyExactTest {
  private static final int[][] TREES = {{1}, {5}, {2, 5}, {2, 3, 4}};

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "VECTOR", "NATIVE"})
  void statesAndLikelihoodMatch(Backend backend) {
    Engines.assumeSupported(backend);
    HierarchicalModel model =
        HierarchicalModel.withDefaults().withMethod(Method.EXACT).withBackend(backend);
    for (int[] sizes : TREES) {
      for (int steps : new int[] {1, 2, 19}) {
        RandomHierarchy problem =
            new RandomHierarchy(steps, 2, steps, steps == 1 ? 0 : 0.25, sizes);
        DenseHierarchy dense = new DenseHierarchy(problem.theta, problem.data);
        HierarchicalStates states = model.smooth(problem.truth(), problem.published());
        assertEquals(backend, states.backend());
        assertEquals(
            dense.logLikelihood, states.logLikelihood(), 1e-9 * Math.abs(dense.logLikelihood));
        for (int l = 0; l <= sizes.length; l++) {
          int level = l;
          int cells = states.names(l).size() * steps;
          double[] means =
              IntStream.range(0, cells)
                  .mapToObj(c -> states.mean(level, c / steps, c % steps))
                  .flatMapToDouble(Arrays::stream)
                  .toArray();
          double[] covariances =
              IntStream.range(0, cells)
                  .mapToObj(c -> states.covariance(level, c / steps, c % steps))
                  .flatMap(Arrays::stream)
                  .flatMapToDouble(Arrays::stream)
                  .toArray();
          Dense.assertClose(dense.means(l), means, 1e-9, "means of level " + l);
          Dense.assertClose(dense.covariances(l), covariances, 1e-9, "covariances of level " + l);
        }
      }
    }
  }

  @Test
  void forecastsMatchAtEveryHorizon() {
    int steps = 9;
    double[] x = {0.7, -1.3};
    for (int[] sizes : TREES) {
      RandomHierarchy problem = new RandomHierarchy(4, 2, steps, 0.2, sizes);
      Observations all = problem.data;
      int seen = 5;
      double[] y = all.responses().clone();
      Arrays.setAll(y, cell -> cell % steps < seen ? y[cell] : Double.NaN);
      DenseHierarchy dense =
          new DenseHierarchy(
              problem.theta, new Observations(all.tree(), steps, 2, y, all.covariates()));
      HierarchicalData data = problem.published().first(seen);
      HierarchicalForecaster forecaster =
          HierarchicalModel.withDefaults()
              .withMethod(Method.EXACT)
              .forecaster(problem.truth(), data);
      forecaster.follow(data);
      SimpleMatrix weights = new SimpleMatrix(x);
      for (int i = 0; i < all.tree().series(); i++) {
        for (int t = seen; t < steps; t++) {
          int b = dense.block(sizes.length, i, t);
          ResponseForecast forecast = forecaster.predict(i, t - seen + 1, x);
          assertEquals(weights.dot(dense.mean.rows(2 * b, 2 * b + 2)), forecast.mean(), 1e-9);
          assertEquals(
              weights.dot(Dense.block(dense.covariance, 2, b, b).mult(weights))
                  + problem.theta.noise(),
              forecast.variance(),
              1e-9);
        }
      }
    }
  }

  /** With one series, the one-step densities multiply to the likelihood, across empty steps too. */
  @Test
  void oneStepForecastsFactoriseTheLikelihood() {
    for (int seed = 0; seed < 6; seed++) {
      RandomHierarchy problem = new RandomHierarchy(seed, 3, 30, 0.5, 1, 1);
      HierarchicalData data = problem.published();
      HierarchicalForecasts forecasts =
          HierarchicalModel.withDefaults().forecaster(problem.truth(), data).follow(data);
      double sum = 0;
      for (int t = 0; t < 30; t++) {
        double deviation = forecasts.standardDeviations().value(t, 0);
        double z = (data.responses().value(t, 0) - forecasts.means().value(t, 0)) / deviation;
        sum -=
            Double.isNaN(data.responses().value(t, 0))
                ? 0
                : 0.5 * (z * z + Math.log(2 * Math.PI * deviation * deviation));
      }
      assertEquals(new DenseHierarchy(problem.theta, problem.data).logLikelihood, sum, 1e-9);
    }
  }

  @Test
  void tooManySeriesAreRefusedWithTheAlternative() {
    HierarchicalData data = new RandomHierarchy(1, 3, 3, 0, 300).published();
    HierarchicalModel exact = HierarchicalModel.withDefaults().withMethod(Method.EXACT);
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> exact.fit(data))
            .getMessage()
            .contains("factorial"));
  }
}
