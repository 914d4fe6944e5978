package fastlssm.kalman;

import static fastlssm.kalman.KalmanCases.diagonal;
import static fastlssm.kalman.KalmanCases.level;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** EM ends where the likelihood is flat, and survives awkward data and starts. */
class MaximumLikelihoodTest {
  private static double[][][] parts(LinearSystem s) {
    return new double[][][] {
      s.dynamics(),
      s.loadings(),
      s.stateNoise(),
      s.observationNoise(),
      {s.initialMean()},
      s.initialCovariance()
    };
  }

  private static void assertClimbs(double start, Learned learned) {
    double last = start;
    for (Progress progress : learned.trace()) {
      assertTrue(progress.bound() >= last - 1e-12 * Math.abs(last), progress + " after " + last);
      last = progress.bound();
    }
    assertEquals(last, learned.smoothed().logLikelihood());
  }

  private static LinearSystem system(double[][][] p) {
    return LinearSystem.of(p[0], p[1], p[2], p[3], p[4][0], p[5])
        .withIntercepts(new double[] {0.3, -0.2}, new double[] {1e6, 2, 3})
        .withControls(new double[][] {{1}, {-1}}, new double[][] {{0.5}, {0}, {1}});
  }

  @ParameterizedTest
  @CsvSource({"0,false", "1,false", "2,false", "3,false", "3,true", "4,false"})
  void convergesToAStationaryPoint(int part, boolean diagonal) {
    double c = diagonal ? 0 : 0.4;
    double[][][] p = {
      {{0.7, 0.2}, {-0.1, 0.6}}, {{1, 0}, {0.5, 1}, {-1, 0.5}}, {{0.5, 0.1}, {0.1, 0.5}},
      {{1, c, 0}, {c, 1, c}, {0, c, 1}}, {{0, 0}}, {{1, 0}, {0, 1}}
    };
    Random random = new Random(3);
    double[][] u = new double[150][];
    Arrays.setAll(u, n -> new double[] {random.nextGaussian()});
    double[] offsets = {1e6, 2, 3};
    Panel panel =
        Panel.of(
            150,
            List.of("a", "b", "c"),
            (n, m) ->
                random.nextDouble() < 0.25 ? Double.NaN : offsets[m] + 2 * random.nextGaussian());
    Parameter[] held =
        IntStream.range(0, 6)
            .filter(i -> i != part)
            .mapToObj(i -> Parameter.values()[i])
            .toArray(Parameter[]::new);
    Learned learned =
        MaximumLikelihood.from(Kalman.of(system(p)).withInputs(u))
            .holding(held)
            .withDiagonalNoise(diagonal)
            .withIterations(5000)
            .withTolerance(1e-12)
            .fit(panel);
    assertEquals(StopReason.CONVERGED, learned.stopReason());
    for (int i = 0; i < p[part].length; i++) {
      for (int j = diagonal ? i : 0; j < (diagonal ? i + 1 : p[part][i].length); j++) {
        double slope = 0;
        for (double h : new double[] {1e-4, -1e-4}) {
          double[][][] moved = parts(learned.system());
          moved[part][i][j] += h;
          if (part == 2 || part == 3) {
            moved[part][j][i] = moved[part][i][j];
          }
          slope += Kalman.of(system(moved)).withInputs(u).filter(panel).logLikelihood() / (2 * h);
        }
        assertEquals(0, slope, 2e-3, i + ", " + j);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1e-10,1e10", "0,1", "1,1e10"})
  void climbsFromExtremeStarts(double r, double p0) {
    Random random = new Random(6);
    Panel panel =
        Panel.of(
            300,
            List.of("y"),
            (n, m) -> n % 5 == 2 ? Double.NaN : Math.sin(n / 4.0) + random.nextGaussian());
    Kalman kalman =
        Kalman.of(
            LinearSystem.of(
                new double[][] {{0.8, 0.3}, {-0.3, 0.8}},
                new double[][] {{1, 0.5}},
                new double[][] {{1, 0}, {0, 1}},
                new double[][] {{r}},
                new double[2],
                new double[][] {{p0, 0}, {0, p0}}));
    MaximumLikelihood em = MaximumLikelihood.from(kalman).withIterations(100).withTolerance(0);
    if (r == 0) {
      // Learning P0 makes the first reading certain, and the likelihood unbounded.
      assertThrows(ArithmeticException.class, () -> em.fit(panel));
    }
    Learned learned = (r == 0 ? em.holding(Parameter.INITIAL_COVARIANCE) : em).fit(panel);
    assertEquals(StopReason.ITERATION_LIMIT, learned.stopReason());
    assertClimbs(kalman.smooth(panel).logLikelihood(), learned);
  }

  private static MaximumLikelihood twoStates(int series) {
    double[][] c = {
      {2.4852618571870537, 0.011840987696739316},
      {0.9829719097155802, -1.6181573506016793},
      {0.770152817816013, -1.4180657225731543}
    };
    double[][] r = series == 2 ? diagonal(1, 1) : diagonal(1, 1, 1);
    return MaximumLikelihood.from(
        Kalman.of(
            LinearSystem.of(
                diagonal(0.5, 0.5),
                Arrays.copyOf(c, series),
                diagonal(1, 1),
                r,
                new double[2],
                diagonal(1, 1))));
  }

  @ParameterizedTest
  @CsvSource({"7, false", "0, false", "-1e9, true"})
  void aConstantSeriesIsLeftOutWithAWarning(double value, boolean diagonal) throws IOException {
    Panel given = KalmanCases.panel("em-constant-column");
    Panel panel =
        Panel.of(
            200, given.names(), (n, m) -> m < 2 ? given.value(n, m) : n == 9 ? Double.NaN : value);
    Learned learned = twoStates(3).withDiagonalNoise(diagonal).fit(panel);
    Learned others =
        twoStates(2)
            .withDiagonalNoise(diagonal)
            .fit(Panel.of(200, List.of("s1", "s2"), given::value));
    assertEquals(List.of(), others.warnings());
    assertEquals(1, learned.warnings().size());
    assertTrue(learned.warnings().get(0).contains("series 's3' is constant"));
    assertArrayEquals(others.system().loadings()[1], learned.system().loadings()[1], 1e-9);
    double likelihood = others.smoothed().logLikelihood();
    assertEquals(likelihood, learned.smoothed().logLikelihood(), 1e-8);
    assertEquals(likelihood, Kalman.of(learned.system()).smooth(panel).logLikelihood(), 1e-8);
    assertEquals(value, learned.smoothed().filled(9, 2));
  }

  @Test
  void aSeriesThatFollowsFromTheOthersIsBlamed() throws IOException {
    Panel given = KalmanCases.panel("em-constant-column");
    Panel panel = Panel.of(200, given.names(), (n, m) -> given.value(n, m % 2));
    String message =
        String.valueOf(
            assertThrows(ArithmeticException.class, () -> twoStates(3).fit(panel)).getMessage());
    assertTrue(message.contains("EM learned") && message.contains("series 's3'"), message);
  }

  /**
   * The table lies near 1,000, and the start is N(0, 1). A grid search of the diffuse likelihood
   * peaks at R = 1.04 with A = 1, and at 1.35 with A free, which EM approaches from below.
   */
  @ParameterizedTest
  @ValueSource(doubles = {10, 20, 100, 1000, 1e6})
  void aStartFarFromTheDataDoesNotInflateTheNoise(double level) throws IOException {
    Panel given = KalmanCases.panel("em-far-from-zero");
    Panel panel = Panel.of(100, given.names(), (n, m) -> given.value(n, m) - 1000 + level);
    MaximumLikelihood em = MaximumLikelihood.from(Kalman.of(level(1, 1, 0, 1)));
    for (Parameter also :
        List.of(Parameter.LOADINGS, Parameter.INITIAL_MEAN, Parameter.INITIAL_COVARIANCE)) {
      Learned learned = em.holding(Parameter.DYNAMICS, also).fit(panel);
      assertEquals(1.04, learned.system().observationNoise()[0][0], 0.02, "holding " + also);
      assertEquals(List.of(), learned.warnings());
    }
    double free = em.fit(panel).system().observationNoise()[0][0];
    assertTrue(free > 1.04 && free < 1.35, "with A free, R is " + free);
  }

  @Test
  void aHeldStartFarFromTheDataIsKeptWithAWarning() throws IOException {
    Learned learned =
        MaximumLikelihood.from(Kalman.of(level(1, 1, 0, 1)))
            .holding(Parameter.INITIAL_MEAN, Parameter.INITIAL_COVARIANCE)
            .fit(KalmanCases.panel("em-far-from-zero"));
    assertEquals(0, learned.system().initialMean()[0]);
    assertEquals(1, learned.system().initialCovariance()[0][0]);
    assertTrue(learned.warnings().toString().contains("far from m0"));
  }
}
