package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/** The updates of the model whose residuals are learned with the states. */
class JointLearningTest {
  @Property(tries = 150, seed = "20130923")
  void noUpdateAndNoRotationLowersTheBound(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 6) int d,
      @ForAll @IntRange(min = 1, max = 9) int series,
      @ForAll @IntRange(min = 1, max = 80) int steps,
      @ForAll @DoubleRange(min = 0, max = 0.9) double missing,
      @ForAll boolean simd) {
    Problem problem = new Problem(seed, d, series, missing, steps, 1 + steps / 3);
    Prior prior = problem.prior;
    Plan plan = Engines.plan(simd ? Backend.VECTOR : Backend.SCALAR, 1);
    States states = new States(plan, prior, problem, true);
    Parameters q =
        problem.warmed(states).withPersistence(new Random(seed).doubles(series, 0, 0.99).toArray());
    double bound = Double.NEGATIVE_INFINITY;
    for (int iteration = 0; iteration < 5; iteration++) {
      Moments moments = states.smooth(q);
      List<UnaryOperator<Parameters>> updates =
          List.of(
              p -> p,
              p -> p.updateLoadings(moments, SERIAL),
              p -> p.updateLoadingsRelevance(prior),
              p -> p.updateDynamics(moments),
              p -> p.updateDynamicsRelevance(prior),
              p -> p.updateNoise(moments, prior, SERIAL),
              p -> p.updateResiduals(moments, prior, SERIAL));
      for (int i = 0; i < updates.size(); i++) {
        q = updates.get(i).apply(q);
        bound = notBelow(bound, LowerBound.of(q, moments, prior), "update " + i);
      }
      Rotation rotation = Rotation.maximising(plan.arithmetic(), q, moments, prior);
      q = rotation.apply(q, prior, SERIAL);
      bound = notBelow(bound, LowerBound.of(q, rotation.apply(moments), prior), "the rotation");
    }
  }

  @Test
  void persistenceIsRecoveredFromAWhiteFit() {
    double[] phi = {0, 0, 0.3, 0.3, 0.5, 0.5, 0.7, 0.7, 0.9, 0.9, 0.97, 0.97};
    Problem problem = withResiduals(phi, 4001);
    Plan plan = Engines.plan(Backend.VECTOR, 2);
    States states = new States(plan, problem.prior, problem, true);
    Iteration white = converged(states, problem.start, problem.prior, plan);
    Parameters start = white.parameters().withPersistence(new double[phi.length]);
    Iteration joint = converged(states, start, problem.prior, plan);

    // With some 2,500 linked readings a series, φ has a standard error near 0.02, and τ of 3%.
    assertArrayEquals(phi, joint.parameters().persistence(), 0.07);
    joint.parameters().noise().forEach(tau -> assertEquals(1, tau.mean(), 0.15));
    assertTrue(joint.bound() > white.bound() + 1000);
  }

  @Test
  void persistenceIsTheBestOnAGrid() {
    double[] phi = {-0.6, 0.2, 0.6, 0.95, 1.02};
    Problem problem = withResiduals(phi, 307);
    Prior prior = problem.prior;
    States states = new States(Engines.plan(Backend.SCALAR, 1), prior, problem, true);
    Parameters before = problem.warmed(states).withPersistence(new double[phi.length]);
    Moments moments = states.smooth(before);
    Parameters q = before.updateResiduals(moments, prior, SERIAL);
    double best = LowerBound.of(q, moments, prior);
    for (int m = 0; m < phi.length; m++) {
      for (int i = 0; i <= 200; i++) {
        double[] other = q.persistence().clone();
        other[m] = Parameters.MAX_PERSISTENCE * (i / 200.0);
        Parameters rival = q.withPersistence(other).updateNoise(moments, prior, SERIAL);
        notBelow(LowerBound.of(rival, moments, prior), best, "the search of series " + m);
      }
    }
  }

  @Test
  void seriesWithoutConsecutiveReadingsStaysWhite() {
    Problem problem = withResiduals(new double[] {0.95, 0.95, 0.95, 0.95, 0.95}, 200);
    for (int n = 0; n < 200; n += 2) {
      problem.values[0][n][0] = Double.NaN;
    }
    States states = new States(Engines.plan(Backend.SCALAR, 1), problem.prior, problem, true);
    Parameters q = problem.warmed(states).withPersistence(new double[5]);
    assertEquals(0, q.updatedFrom(states.smooth(q), problem.prior, SERIAL).persistence()[0]);
  }

  @Test
  void sumsOfSequencesAddAfterSerialisation() throws IOException, ClassNotFoundException {
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    Problem both = new Problem(1, 3, 5, 0.3, 43, 43);
    States states = new States(plan, both.prior, both, true);
    Parameters q = both.warmed(states).withPersistence(new double[] {0.1, 0.3, 0.5, 0.7, 0.9});
    Moments[] parts = new Moments[2];
    for (int s = 0; s < 2; s++) {
      Problem one = new Problem(1, 3, 5, 0.3, 43);
      one.values[0] = both.values[s];
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(new States(plan, both.prior, one, true).smooth(q));
      }
      try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        parts[s] = (Moments) in.readObject();
      }
    }
    Iteration whole = Iteration.after(states.smooth(q), q, both.prior, null);
    Iteration added = Iteration.after(parts[0].plus(parts[1]), q, both.prior, null);
    assertEquals(whole.bound(), added.bound(), 1e-9);
    assertArrayEquals(whole.parameters().persistence(), added.parameters().persistence(), 1e-10);
  }

  @Test
  void viewWithAnotherPriorSharesTheWorkspace() {
    Plan plan = Engines.plan(Backend.VECTOR, 1);
    Problem problem = new Problem(1, 2, 3, 0.3, 37);
    Prior other = new Problem(2, 2, 3, 0.3, 1).prior;
    States states = new States(plan, problem.prior, problem, true);
    Parameters q = problem.warmed(states).withPersistence(new double[] {0.2, 0.5, 0.8});
    double[] own = states.marginals(q).means();
    States view = states.withPrior(other);
    assertSame(states.smoother(), view.smoother());
    assertArrayEquals(
        new States(plan, other, problem, true).marginals(q).means(), view.marginals(q).means());
    assertArrayEquals(own, states.marginals(q).means());
  }

  @Test
  void mismatchesAreRefused() {
    Problem problem = new Problem(1, 2, 2, 0.3, 11);
    States white = new States(Engines.plan(Backend.SCALAR, 1), problem.prior, problem);
    Parameters q = problem.start;
    Parameters joint = q.withPersistence(new double[2]);
    Moments moments = white.smooth(q);
    assertThrows(IllegalStateException.class, () -> white.smooth(joint));
    assertThrows(
        IllegalStateException.class, () -> joint.updatedFrom(moments, problem.prior, SERIAL));
    for (double[] phi : new double[][] {{0}, {0, 1}, {-0.1, 0}, {0, Double.NaN}}) {
      assertThrows(IllegalArgumentException.class, () -> q.withPersistence(phi));
    }
  }

  /** Simulates two states, and AR(1) residuals with unit shocks that run on through the gaps. */
  private static Problem withResiduals(double[] phi, int steps) {
    Problem problem = new Problem(7, 2, phi.length, 0.2, steps);
    Random random = new Random(11);
    SimpleMatrix a = Dense.orthogonal(random, 2).scale(0.9);
    SimpleMatrix c = Dense.random(random, phi.length, 2);
    SimpleMatrix x = Dense.random(random, 2, 1);
    double[] residuals = new double[phi.length];
    for (double[] row : problem.values[0]) {
      x = a.mult(x).plus(Dense.random(random, 2, 1));
      double[] signal = Dense.flat(c.mult(x));
      for (int m = 0; m < phi.length; m++) {
        residuals[m] = phi[m] * residuals[m] + random.nextGaussian();
        row[m] = Double.isNaN(row[m]) ? Double.NaN : signal[m] + residuals[m];
      }
    }
    return problem;
  }

  private static Iteration converged(States states, Parameters start, Prior prior, Plan plan) {
    Iteration last = Iteration.after(states.smooth(start), start, prior, plan.arithmetic());
    for (int i = 0; i < 300; i++) {
      Parameters q = last.parameters();
      Iteration next = Iteration.after(states.smooth(q), q, prior, plan.arithmetic());
      if (notBelow(last.bound(), next.bound(), "an iteration") - last.bound() < 0.01) {
        return next;
      }
      last = next;
    }
    throw new AssertionError("the fit did not converge");
  }

  private static double notBelow(double before, double after, String step) {
    assertTrue(
        after >= before - 1e-10 * (1 + Math.abs(after)),
        step + " lowered " + before + " to " + after);
    return after;
  }
}
