package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.SeriesLoop;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The work on each series, shared among threads, against dense algebra and the whole bound. */
@Tag("every-width")
class WideIterationTest {
  private static final double CLOSE = 1e-10;

  private final AtomicInteger handedOut = new AtomicInteger();

  private SeriesLoop counted(Plan plan) {
    return new SeriesLoop(
        new Plan(
            plan.arithmetic(),
            3,
            task -> {
              handedOut.incrementAndGet();
              Plan.SHARED.execute(task);
            }));
  }

  @Test
  void updatesMatchDenseAlgebra() {
    Problem problem = new Problem(1, 7, 701, 0.5, 30);
    Plan plan = Engines.plan(Backend.SCALAR, 1);
    States states = new States(plan, problem.prior, problem);
    Parameters q = problem.warmed(states);
    Moments moments = states.smooth(q);
    Parameters found = q.updatedFrom(moments, problem.prior, counted(plan));
    assertEquals(4, handedOut.get(), "two passes, each with two other threads");
    SimpleMatrix ridge =
        SimpleMatrix.diag(q.loadingsRelevance().stream().mapToDouble(g -> g.mean()).toArray());
    for (int m = 0; m < problem.series(); m++) {
      Moments.Series sums = moments.series().get(m);
      SimpleMatrix second = new SimpleMatrix(7, 7, true, sums.second());
      SimpleMatrix weighted = new SimpleMatrix(sums.weighted());
      double tau = q.noise().get(m).mean();
      SimpleMatrix covariance = ridge.plus(tau, second).invert();
      SimpleMatrix mean = covariance.mult(weighted).scale(tau);
      GaussianRows row = found.loadings().get(m);
      Dense.assertClose(Dense.flat(mean), row.mean(), CLOSE, "mean");
      Dense.assertClose(Dense.flat(covariance), row.covariance(), CLOSE, "covariance");
      assertEquals(Dense.logDeterminant(covariance), row.logDeterminant(), CLOSE);
      double error =
          sums.squares()
              - 2 * mean.dot(weighted)
              + covariance.plus(mean.mult(mean.transpose())).mult(second).trace();
      double rate =
          problem.prior.noise().rate()
              + 0.5 * ((double) sums.count() * problem.prior.noiseFloor() + error);
      assertEquals(rate, found.noise().get(m).rate(), CLOSE * rate);
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void boundIsThatOfTheRotatedSumsOnAnyNumberOfThreads(Backend backend) {
    Plan plan = Engines.plan(backend, 1);
    Problem problem = new Problem(2, 10, 310, 0.3, 40);
    Prior prior = problem.prior;
    States states = new States(plan, prior, problem, true);
    Parameters white = problem.warmed(states);
    double[] phi = new Random(2).doubles(310, 0, 0.9).toArray();
    for (Parameters q : new Parameters[] {white, white.withPersistence(phi)}) {
      Moments moments = states.smooth(q);
      handedOut.set(0);
      Iteration shared = Iteration.after(moments, q, prior, plan.arithmetic(), counted(plan));
      assertEquals(q.joint() ? 10 : 8, handedOut.get());
      Iteration alone = Iteration.after(moments, q, prior, plan.arithmetic());
      assertEquals(alone.bound(), shared.bound());
      assertArrayEquals(alone.parameters().loadingsGram(), shared.parameters().loadingsGram());
      Parameters updated = q.updatedFrom(moments, prior, SeriesLoop.SERIAL);
      Rotation rotation = Rotation.maximising(plan.arithmetic(), updated, moments, prior);
      double whole = LowerBound.of(shared.parameters(), rotation.apply(moments), prior);
      assertEquals(whole, shared.bound(), 1e-12 * Math.abs(whole));
    }
  }

  @Test
  void narrowPanelsStayOnOneThread() {
    Problem problem = new Problem(3, 10, 40, 0.3, 20);
    Plan plan = Engines.plan(Backend.SCALAR, 1);
    Moments moments = new States(plan, problem.prior, problem).smooth(problem.start);
    Iteration.after(moments, problem.start, problem.prior, plan.arithmetic(), counted(plan));
    assertEquals(0, handedOut.get());
  }
}
