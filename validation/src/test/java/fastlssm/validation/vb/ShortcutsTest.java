package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * The smoother's shortcuts, on chains too long to invert. The reference is the textbook block
 * recursion in EJML, which takes every step in full.
 */
@Tag("every-width")
class ShortcutsTest {
  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void aConstantMaskReachesItsFixedPoint(Backend backend) {
    for (int d : new int[] {1, 3, 10}) {
      MaskedSmoother smoother = check(new Problem(d, d, 12, 0, 5000), backend);
      assertTrue(smoother.shareSteady() > 0.4, "steady " + smoother.shareSteady());
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void theFixedPointIsLeftAndFoundAgain(Backend backend) {
    Problem problem = new Problem(4, 4, 9, 0, 7000, 3, 2000);
    hide(problem, 2, 0, 2500);
    hide(problem, 5, 4100, 4101);
    double share = check(problem, backend).shareSteady();
    assertTrue(share > 0.1 && share < 0.9, "steady " + share);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void aVarianceThatKeepsGrowingIsNotSteady(Backend backend) {
    Problem problem = new Problem(5, 1, 1, 0, 4000);
    hide(problem, 0, 20, 3980);
    Parameters q = problem.warmed(states(problem, Backend.SCALAR, 1));
    q.dynamics().mean()[0] = 0.9999;
    q.dynamics().covariance()[0] = 1e-12;
    assertEquals(0, check(problem, q, backend).shareSteady());
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void outagesAreSummedByRuns(Backend backend) {
    Problem problem = new Problem(6, 7, 37, 0, 1500);
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      int from = random.nextInt(1300);
      hide(problem, random.nextInt(37), from, from + random.nextInt(200));
    }
    double share = check(problem, backend).shareSummed();
    assertTrue(share < 0.15, "runs for each state " + share);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void randomGapsAreSummedBySubsets(Backend backend) {
    for (int series : new int[] {27, 28, 29, 61, 131}) {
      MaskedSmoother smoother = check(new Problem(series, 8, series, 0.5, 700), backend);
      assertEquals(1, smoother.shareSummed(), 0.05);
      assertEquals(0, smoother.shareSteady());
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void persistentStatesArePaired(Backend backend) {
    for (int d : new int[] {4, 5, 7, 10, 13}) {
      for (double turning : new double[] {0, 1e-9, 0.15}) {
        Problem problem = new Problem(d, d, 9, 0.4, 500, 1, 250);
        assertTrue(check(problem, persistent(problem, 0.9, turning), backend).wasPaired());
      }
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void aPairedChainReachesItsFixedPoint(Backend backend) {
    Problem problem = new Problem(8, 5, 12, 0, 5000);
    MaskedSmoother smoother = check(problem, persistent(problem, 0.8, 0.1), backend);
    assertTrue(smoother.wasPaired() && smoother.shareSteady() > 0.4);
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void aBasisThatWouldLoseDigitsIsNotUsed(Backend backend) {
    Problem problem = new Problem(9, 4, 6, 0.3, 800);
    for (double weakest : new double[] {-0.5, 0, 1e-4}) {
      Parameters q = persistent(problem, 0.9, 0);
      q.dynamics().mean()[0] = weakest;
      assertFalse(check(problem, q, backend).wasPaired());
    }
    Parameters graded = persistent(problem, 0.9, 0.1);
    graded.loadings().forEach(c -> c.mean()[0] = 300);
    assertFalse(check(problem, graded, backend).wasPaired());
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void segmentsThatHoldWholeSequencesAreNotJoined(Backend backend) {
    int[] lengths = new int[16];
    Arrays.fill(lengths, 40);
    for (int last : new int[] {40, 60}) {
      lengths[15] = last;
      Problem problem = new Problem(10, 4, 6, 0.5, lengths);
      check(problem, backend);
      States states = states(problem, backend, 2);
      states.smooth(problem.start);
      assertEquals(last == 40, states.smoother().shareRead() == 0);
    }
  }

  /** Returns parameters whose A is a multiple of I, with random entries added to it. */
  private static Parameters persistent(Problem problem, double diagonal, double spread) {
    int d = problem.d;
    Parameters q = problem.warmed(states(problem, Backend.SCALAR, 1));
    Random random = new Random(d);
    Arrays.setAll(
        q.dynamics().mean(),
        p -> (p % (d + 1) == 0 ? diagonal : 0) + spread * random.nextGaussian() / Math.sqrt(d));
    return q;
  }

  private static void hide(Problem problem, int series, int from, int to) {
    IntStream.range(from, to).forEach(n -> problem.values[0][n][series] = Double.NaN);
  }

  private static States states(Problem problem, Backend backend, int threads) {
    return new States(Engines.plan(backend, threads), problem.prior, problem);
  }

  private static MaskedSmoother check(Problem problem, Backend backend) {
    return check(problem, problem.warmed(states(problem, Backend.SCALAR, 1)), backend);
  }

  /** Compares the sums on two threads and on one, and returns the last smoother. */
  private static MaskedSmoother check(Problem problem, Parameters q, Backend backend) {
    Reference expected = new Reference(problem, q);
    States states = null;
    for (int threads = 2; threads >= 1; threads--) {
      states = states(problem, backend, threads);
      // A pass with other parameters must leave nothing behind.
      states.smooth(problem.start);
      Moments found = states.smooth(q);
      Dense.assertClose(Dense.flat(expected.cross), found.cross(), 1e-10, "cross");
      assertEquals(
          expected.logDeterminant,
          found.logDeterminant(),
          1e-11 * Math.abs(expected.logDeterminant) + 1e-8);
      for (int m = 0; m < problem.series(); m++) {
        Moments.Series sums = found.series().get(m);
        Dense.assertClose(Dense.flat(expected.second[m]), sums.second(), 1e-10, "second " + m);
        Dense.assertClose(
            Dense.flat(expected.weighted[m]), sums.weighted(), 1e-10, "weighted " + m);
      }
    }
    return states.smoother();
  }

  private static final class Reference {
    final SimpleMatrix[] second;
    final SimpleMatrix[] weighted;
    SimpleMatrix cross;
    double logDeterminant;

    Reference(Problem problem, Parameters q) {
      int d = problem.d;
      second = new SimpleMatrix[problem.series()];
      weighted = new SimpleMatrix[problem.series()];
      Arrays.fill(second, new SimpleMatrix(d, d));
      Arrays.fill(weighted, new SimpleMatrix(d, 1));
      cross = new SimpleMatrix(d, d);
      for (double[][] y : problem.values) {
        add(problem, q, y);
      }
    }

    private void add(Problem problem, Parameters q, double[][] y) {
      int d = problem.d;
      SimpleMatrix a = new SimpleMatrix(d, d, true, q.dynamics().mean());
      SimpleMatrix[] sigma = new SimpleMatrix[y.length + 1];
      SimpleMatrix[] mu = new SimpleMatrix[y.length + 1];
      SimpleMatrix psi = new SimpleMatrix(d, d, true, problem.prior.initialPrecision());
      SimpleMatrix v = psi.mult(new SimpleMatrix(problem.prior.initialMean()));
      for (int n = 0; n <= y.length; n++) {
        for (int m = 0; n > 0 && m < second.length; m++) {
          if (!Double.isNaN(y[n - 1][m])) {
            double tau = q.noise().get(m).mean();
            psi = psi.plus(tau, new SimpleMatrix(d, d, true, q.loadings().get(m).gram()));
            v = v.plus(tau * y[n - 1][m], new SimpleMatrix(q.loadings().get(m).mean()));
          }
        }
        psi = n < y.length ? psi.plus(new SimpleMatrix(d, d, true, q.dynamics().gram())) : psi;
        logDeterminant += Math.log(psi.determinant());
        sigma[n] = psi.invert();
        mu[n] = sigma[n].mult(v);
        psi = SimpleMatrix.identity(d).minus(a.mult(sigma[n]).mult(a.transpose()));
        v = a.mult(mu[n]);
      }
      for (int n = y.length; n > 0; n--) {
        SimpleMatrix moment = sigma[n].plus(mu[n].mult(mu[n].transpose()));
        for (int m = 0; m < second.length; m++) {
          if (!Double.isNaN(y[n - 1][m])) {
            second[m] = second[m].plus(moment);
            weighted[m] = weighted[m].plus(y[n - 1][m], mu[n]);
          }
        }
        SimpleMatrix gain = sigma[n - 1].mult(a.transpose());
        mu[n - 1] = mu[n - 1].plus(gain.mult(mu[n]));
        sigma[n - 1] = sigma[n - 1].plus(gain.mult(sigma[n]).mult(gain.transpose()));
        cross = cross.plus(gain.mult(sigma[n])).plus(mu[n - 1].mult(mu[n].transpose()));
      }
    }
  }
}
