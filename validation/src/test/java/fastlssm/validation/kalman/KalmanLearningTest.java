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
import java.util.Arrays;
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
