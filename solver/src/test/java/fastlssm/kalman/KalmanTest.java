package fastlssm.kalman;

import static fastlssm.kalman.KalmanCases.diagonal;
import static fastlssm.kalman.KalmanCases.level;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.kernels.Backend;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Readings that are already certain, extreme scales, and refusals. */
class KalmanTest {

  private static Panel noise(int steps, double offset, double size) {
    Random random = new Random(1);
    return Panel.of(
        steps,
        List.of("y"),
        (n, m) -> n % 7 == 3 ? Double.NaN : offset + size * random.nextGaussian());
  }

  @Test
  void aGapKeepsItsSmallDeviationBesideADiffuseState() {
    LinearSystem system =
        LinearSystem.of(
            new double[][] {{1, 0}, {0, 1}},
            new double[][] {{0.3, 0.7}},
            new double[2][2],
            new double[][] {{1e-10}},
            new double[2],
            new double[][] {{1e10, 0}, {0, 1e10}});
    Smoothed smoothed = Kalman.of(system).smooth(noise(5, 0, 1e-5));
    assertEquals(Math.sqrt(1.25e-10), smoothed.standardDeviation(3, 0), 1e-14);
  }

  @Test
  void aForcedBackEndThatCannotServeIsAnError() {
    for (double q : new double[] {0, 1e-14}) {
      Kalman kalman = Kalman.of(level(q, 1, 0, 1)).withBackend(Backend.VECTOR);
      Exception e =
          assertThrows(IllegalArgumentException.class, () -> kalman.smooth(noise(99, 0, 1)));
      assertTrue(
          String.valueOf(e.getMessage()).contains(q == 0 ? "Q is singular" : "ill conditioned"));
    }
  }

  /** The expected value is statsmodels'. */
  @Test
  void aSeriesWithoutLoadingOrNoiseAddsNothing() throws IOException {
    Panel panel = KalmanCases.panel("zero-loading-zero-noise");
    Kalman kalman =
        Kalman.of(
            LinearSystem.of(
                diagonal(0.9),
                new double[][] {{1}, {0}},
                diagonal(0.19),
                diagonal(0.1, 0),
                new double[1],
                diagonal(1)));
    assertEquals(-17.5313728, kalman.smooth(panel).logLikelihood(), 1e-7);
    assertEquals(-17.5313728, kalman.filter(panel).logLikelihood(), 1e-7);
  }

  /** The second series is the first times 0.3, and so is its noise. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void aReadingThatRepeatsAnotherAddsNothing(double r) {
    Panel one = noise(30, 100, 1);
    Panel two = Panel.of(30, List.of("y", "copy"), (n, m) -> (m == 0 ? 1 : 0.3) * one.value(n, 0));
    double[][] a = {{0.9, 0.1}, {0, 0.8}};
    double[][] unit = diagonal(1, 1);
    Smoothed expected =
        Kalman.of(
                LinearSystem.of(
                    a, new double[][] {{1, 0.5}}, unit, diagonal(r), new double[2], unit))
            .smooth(one);
    double[][] noise = {{r, 0.3 * r}, {0.3 * r, 0.3 * 0.3 * r}};
    Smoothed found =
        Kalman.of(
                LinearSystem.of(
                    a, new double[][] {{1, 0.5}, {0.3, 0.15}}, unit, noise, new double[2], unit))
            .smooth(two);
    assertEquals(expected.logLikelihood(), found.logLikelihood(), 1e-8);
    for (int n = 0; n < 30; n++) {
      assertArrayEquals(expected.mean(n), found.mean(n), 1e-9);
      assertArrayEquals(expected.covariance(n)[1], found.covariance(n)[1], 1e-9);
    }
  }

  @Test
  void aReadingThatTheSystemRulesOutIsNamed() {
    Panel panel = Panel.of(new double[][] {{4}, {4}, {4.000001}}).withNames(List.of("depth"));
    Kalman kalman = Kalman.of(level(0, 0, 0, 1));
    for (Runnable run : List.<Runnable>of(() -> kalman.smooth(panel), () -> kalman.filter(panel))) {
      String message =
          String.valueOf(assertThrows(ArithmeticException.class, run::run).getMessage());
      assertTrue(
          message.contains("at time " + panel.timeline().label(2) + ": series 'depth'"), message);
      assertTrue(message.contains("must be 4.0, but is 4.000001"), message);
    }
  }

  @Test
  void theStepFilterNumbersARuledOutReadingAndThenRefusesUse() {
    KalmanFilter filter = KalmanFilter.of(level(0, 0, 0, 1));
    assertThrows(IllegalArgumentException.class, () -> filter.condition(new double[2]));
    filter.condition(new double[] {1});
    filter.predict();
    assertEquals(0, filter.condition(new double[] {1}), 0);
    Exception e = assertThrows(ArithmeticException.class, () -> filter.condition(new double[] {2}));
    assertTrue(String.valueOf(e.getMessage()).contains("singular at step 1: series 0"));
    assertThrows(IllegalStateException.class, filter::predict);
  }
}
