package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.rotation.RotationObjective;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The rotation kernel against central differences and against the full bound. */
@Tag("every-width")
class RotationTest {
  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void costIsTheChangeInTheBoundAndGradientIsItsSlope(Backend backend) {
    Plan plan = Engines.plan(backend, 1);
    for (int d : new int[] {1, 2, 3, 4, 5, 7, 8, 9, 10, 13, 16, 17, 33}) {
      Problem problem = new Problem(d, d, d + 3, 0.3, 40, 25);
      States states = new States(plan, problem.prior, problem);
      Parameters q = problem.warmed(states);
      Moments moments = states.smooth(q);
      RotationObjective cost =
          new RotationObjective(plan.arithmetic(), d, Rotation.terms(q, moments, problem.prior));
      Random random = new Random(d);
      double[] r = Dense.flat(Dense.orthogonal(random, d).mult(Dense.positiveDefinite(random, d)));
      double[] gradient = new double[d * d];
      double[] unused = new double[d * d];
      double change =
          cost.evaluate(r, gradient) - cost.evaluate(Dense.flat(SimpleMatrix.identity(d)), unused);

      Rotation rotation = new Rotation(plan.arithmetic(), d, r);
      double rotated =
          LowerBound.of(
              rotation.apply(q, problem.prior, SERIAL), rotation.apply(moments), problem.prior);
      assertEquals(
          rotated - LowerBound.of(q, moments, problem.prior),
          change,
          1e-10 * Math.abs(rotated),
          "D " + d);

      for (int trial = 0; trial < Math.min(d * d, 40); trial++) {
        int i = d * d <= 40 ? trial : random.nextInt(d * d);
        double[] moved = r.clone();
        moved[i] = r[i] + 1e-5;
        double above = cost.evaluate(moved, unused);
        moved[i] = r[i] - 1e-5;
        double slope = (above - cost.evaluate(moved, unused)) / 2e-5;
        assertEquals(
            slope,
            gradient[i],
            1e-6 * new SimpleMatrix(gradient).elementMaxAbs(),
            "D " + d + ", entry " + i);
      }
      assertEquals(Double.NEGATIVE_INFINITY, cost.evaluate(new double[d * d], unused));
    }
  }
}
