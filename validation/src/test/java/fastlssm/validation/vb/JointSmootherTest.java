package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.Gamma;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The smoother with autoregressive residuals, its sums and its bound, against a dense inverse. */
@Tag("every-width")
class JointSmootherTest {
  private static final double CLOSE = 1e-9;

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchesAtManySizes(Backend backend) {
    for (int d : new int[] {1, 2, 3, 4, 5, 7, 8, 11, 13, 17}) {
      check(new Problem(d, d, 1 + (7 * d) % 23, 0.3, d > 8 ? 13 : 29), backend);
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchesOverSeveralChunksAndSequences(Backend backend) {
    check(new Problem(1, 1, 5, 0.4, 401, 397), backend);
    check(new Problem(2, 2, 31, 0.5, 1, 41, 2, 131), backend);
    check(new Problem(3, 3, 2, 0, 1), backend);
    check(new Problem(4, 2, 3, 0, 53), backend);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchesWithOutagesAcrossSegmentsAndReadingsOfZero(Backend backend) {
    Problem problem = new Problem(5, 2, 5, 0.1, 127);
    for (int n = 0; n < 127; n++) {
      double[] row = problem.values[0][n];
      row[0] = n % 2 == 0 ? row[0] : Double.NaN;
      row[1] = n % 3 == 0 ? 0 : row[1];
      row[2] = Double.NaN;
      if (n > 37 && n < 71) {
        Arrays.fill(row, Double.NaN);
      }
    }
    check(problem, backend);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchesWherePairsComeInRunsAndInSeveralWords(Backend backend) {
    Problem problem = new Problem(8, 1, 35, 0, 700);
    Random random = new Random(8);
    for (int outage = 0; outage < 40; outage++) {
      int series = random.nextInt(35);
      for (int n = random.nextInt(700), end = n + random.nextInt(90); n < Math.min(700, end); n++) {
        problem.values[0][n][series] = Double.NaN;
      }
    }
    check(problem, backend);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void isTheWhiteModelWithoutPersistence(Backend backend) {
    Problem problem = new Problem(6, 3, 7, 0.3, 301, 17);
    Plan plan = Engines.plan(backend, 2);
    States white = new States(plan, problem.prior, problem);
    States joint = new States(plan, problem.prior, problem, true);
    Parameters q = problem.warmed(white);
    Parameters zero = q.withPersistence(new double[7]);
    double bound = LowerBound.of(q, white.smooth(q), problem.prior);
    assertEquals(bound, LowerBound.of(zero, joint.smooth(zero), problem.prior), -1e-13 * bound);
    Dense.assertClose(white.marginals(q).means(), joint.marginals(zero).means(), 1e-13, "means");

    // A joint pass leaves nothing behind that a white one on the same workspace would see.
    joint.smooth(q.withPersistence(new Random(6).doubles(7, 0, 0.9).toArray()));
    assertArrayEquals(white.marginals(q).means(), joint.marginals(q).means());
    assertEquals(
        Iteration.after(white.smooth(q), q, problem.prior, plan.arithmetic()).bound(),
        Iteration.after(joint.smooth(q), q, problem.prior, plan.arithmetic()).bound());
  }

  @Test
  void matchesAtTheFixedPointOfAConstantMask() {
    Problem problem = new Problem(7, 1, 3, 0, 1150);
    States white = new States(new Plan(ScalarArithmetic.INSTANCE, 1), problem.prior, problem);
    Parameters q = problem.warmed(white).withPersistence(new double[] {0.2, 0.4, 0.1});
    List<DenseJoint> dense = List.of(new DenseJoint(problem.values[0], q, problem.prior));
    for (Backend backend : Engines.ALL) {
      States states = new States(Engines.plan(backend, 1), problem.prior, problem, true);
      double bound = bound(dense, q, problem.prior);
      assertEquals(bound, LowerBound.of(q, states.smooth(q), problem.prior), -CLOSE * bound);
      assertTrue(states.smoother().shareSteady() > 0);
      checkMarginals(dense, states, q, 1151);
    }
  }

  private static void check(Problem problem, Backend backend) {
    Engines.assumeSupported(backend);
    Prior prior = problem.prior;
    double[] phi = new Random(problem.d).doubles(problem.series(), 0, 0.99).toArray();
    phi[phi.length - 1] = Parameters.MAX_PERSISTENCE;
    Parameters warm =
        problem.warmed(new States(new Plan(ScalarArithmetic.INSTANCE, 1), prior, problem));
    Parameters q = warm.withPersistence(phi);
    List<DenseJoint> dense =
        Arrays.stream(problem.values).map(y -> new DenseJoint(y, q, prior)).toList();
    for (int threads = 1; threads <= 3; threads++) {
      States states = new States(Engines.plan(backend, threads), prior, problem, true);
      // An earlier pass with other parameters must not show in the next.
      states.smooth(problem.start.withPersistence(phi));
      Moments moments = states.smooth(q);
      double bound = bound(dense, q, prior);
      assertEquals(bound, LowerBound.of(q, moments, prior), CLOSE * Math.abs(bound), "bound");
      for (int m = 0; m < phi.length; m++) {
        checkSums(dense, q, moments, prior, m);
      }
      checkMarginals(dense, states, q, (int) MaskedSmoother.states(problem.lengths()));
    }
  }

  private static double bound(List<DenseJoint> dense, Parameters q, Prior prior) {
    double bound = dense.stream().mapToDouble(sequence -> sequence.logNormaliser).sum();
    for (int m = 0; m < q.noise().size(); m++) {
      bound -= q.noise().get(m).divergenceFrom(noisePrior(dense, prior, m));
    }
    return bound
        - DenseJoint.divergence(q.loadings(), q.loadingsRelevance(), prior.loadingsRelevance())
        - DenseJoint.divergence(
            List.of(q.dynamics()), q.dynamicsRelevance(), prior.dynamicsRelevance());
  }

  private static Gamma noisePrior(List<DenseJoint> dense, Prior prior, int m) {
    double count =
        (double)
            dense.stream().flatMap(s -> s.readings.stream()).filter(r -> r.series() == m).count();
    return new Gamma(prior.noise().shape(), prior.noise().rate() + count * prior.noiseFloor() / 2);
  }

  /** Checks a series' sums through the updates that they make: those of its loadings and noise. */
  private static void checkSums(
      List<DenseJoint> dense, Parameters q, Moments moments, Prior prior, int m) {
    int d = q.dimension();
    SimpleMatrix second = new SimpleMatrix(d, d);
    SimpleMatrix weighted = new SimpleMatrix(d, 1);
    double squares = 0;
    for (DenseJoint sequence : dense) {
      for (DenseJoint.Reading reading : sequence.readings) {
        if (reading.series() == m) {
          second = second.plus(sequence.regressorSecond(reading));
          weighted = weighted.plus(reading.target(), sequence.regressor(reading));
          squares += reading.target() * reading.target();
        }
      }
    }
    double tau = q.noise().get(m).mean();
    double[] gamma = q.loadingsRelevance().stream().mapToDouble(Gamma::mean).toArray();
    SimpleMatrix covariance = SimpleMatrix.diag(gamma).plus(tau, second).invert();
    var found = q.updateLoadings(moments, SERIAL).loadings().get(m);
    Dense.assertClose(Dense.flat(covariance), found.covariance(), CLOSE, "covariance of c");
    Dense.assertClose(Dense.flat(covariance.mult(weighted).scale(tau)), found.mean(), CLOSE, "c");
    double error =
        squares
            - 2 * weighted.dot(new SimpleMatrix(q.loadings().get(m).mean()))
            + DenseJoint.gram(q.loadings().get(m)).mult(second).trace();
    double rate = noisePrior(dense, prior, m).rate() + error / 2;
    assertEquals(
        rate, q.updateNoise(moments, prior, SERIAL).noise().get(m).rate(), CLOSE * rate, "rate");
  }

  private static void checkMarginals(
      List<DenseJoint> dense, States states, Parameters q, int count) {
    int d = q.dimension();
    double[] crosses = new double[(count - 1) * d * d];
    Marginals found = states.marginals(q, crosses);
    int first = 0;
    for (DenseJoint sequence : dense) {
      int length = sequence.mean.getNumRows() / d;
      double[] means = Arrays.copyOfRange(found.means(), first * d, (first + length) * d);
      Dense.assertClose(Dense.flat(sequence.mean), means, CLOSE, "means");
      for (int n = 0; n < length; n++) {
        double[] block = Dense.flat(Dense.block(sequence.covariance, d, n, n));
        Dense.assertClose(block, found.covariance(first + n), CLOSE, "covariance " + n);
        if (n + 1 < length) {
          int at = (first + n) * d * d;
          double[] cross = Dense.flat(Dense.block(sequence.covariance, d, n, n + 1));
          Dense.assertClose(
              cross, Arrays.copyOfRange(crosses, at, at + d * d), CLOSE, "cross " + n);
        }
      }
      first += length;
    }
  }
}
