package fastlssm.validation.kalman;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.Learned;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.MaximumLikelihood;
import fastlssm.kalman.Parameter;
import fastlssm.kernels.Backend;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** EM climbs, holds what it is told to, and ends where the likelihood is flat. */
class KalmanLearningTest {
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

  @ParameterizedTest
  @CsvSource({"2,3,AUTO", "2,-1,AUTO", "1,3,AUTO", "2,3,VECTOR"})
  void everySubsetClimbsAndHolds(int q, int r, Backend backend) {
    JointGaussian joint = new JointGaussian(4, 60, 2, 3, new int[] {q, r, 2}, false);
    Panel panel = Panel.of(joint.y);
    Kalman kalman = joint.kalman().withBackend(backend);
    for (int subset = 0; subset < 64; subset++) {
      int bits = subset;
      Parameter[] held =
          IntStream.range(0, 6)
              .filter(i -> (bits >> i & 1) == 1)
              .mapToObj(i -> Parameter.values()[i])
              .toArray(Parameter[]::new);
      Learned learned =
          MaximumLikelihood.from(kalman)
              .holding(held)
              .withDiagonalNoise(r < 0)
              .withIterations(12)
              .withTolerance(0)
              .fit(panel);
      assertEquals(StopReason.ITERATION_LIMIT, learned.stopReason());
      assertClimbs(kalman.smooth(panel).logLikelihood(), learned);
      for (int i = 0; i < 6; i++) {
        boolean same = Arrays.deepEquals(parts(joint.system)[i], parts(learned.system())[i]);
        // A singular Q can pin A down to the last bit.
        assertTrue((bits >> i & 1) == 1 ? same : !same || q < 2, subset + ", part " + i);
      }
      assertEquals(r < 0, learned.system().observationNoise()[0][1] == 0);
    }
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
    double[][] u = Dense.random(random, 150, 1).toArray2();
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

  @Test
  void whatVariesMustBeHeldAndCancellingIsReported() {
    JointGaussian joint = new JointGaussian(4, 9, 2, 3, new int[] {2, 3, 2}, true);
    Panel panel = Panel.of(joint.y);
    MaximumLikelihood em = MaximumLikelihood.from(joint.kalman());
    assertThrows(IllegalArgumentException.class, () -> em.fit(panel));
    Learned learned =
        em.holding(Arrays.copyOf(Parameter.values(), 4)).withCancellation(() -> true).fit(panel);
    assertEquals(StopReason.CANCELLED, learned.stopReason());
    assertEquals(1, learned.trace().size());
    assertClimbs(joint.given(9).logLikelihood(), learned);
  }
}
