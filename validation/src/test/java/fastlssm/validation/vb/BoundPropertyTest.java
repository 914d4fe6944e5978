package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Engines;
import java.util.List;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

/** Coordinate ascent never goes down. */
class BoundPropertyTest {
  @Property(tries = 150, seed = "20130923")
  void noUpdateAndNoRotationLowersTheBound(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 6) int d,
      @ForAll @IntRange(min = 1, max = 9) int series,
      @ForAll @IntRange(min = 1, max = 80) int steps,
      @ForAll @DoubleRange(min = 0, max = 0.9) double missing,
      @ForAll boolean simd) {
    Problem problem = new Problem(seed, d, series, missing, steps);
    Prior prior = problem.prior;
    Plan plan = Engines.plan(simd ? Backend.VECTOR : Backend.SCALAR, 1);
    States states = new States(plan, prior, problem);
    Parameters q = problem.start.updatedFrom(states.smooth(problem.start), prior, SERIAL);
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
              p -> p.updateNoise(moments, prior, SERIAL));
      for (int i = 0; i < updates.size(); i++) {
        q = updates.get(i).apply(q);
        bound = notBelow(bound, LowerBound.of(q, moments, prior), "update " + i);
      }
      Rotation rotation = Rotation.maximising(plan.arithmetic(), q, moments, prior);
      q = rotation.apply(q, prior, SERIAL);
      bound = notBelow(bound, LowerBound.of(q, rotation.apply(moments), prior), "the rotation");
    }
  }

  private static double notBelow(double before, double after, String step) {
    assertTrue(
        after >= before - 1e-10 * (1 + Math.abs(after)),
        step + " lowered " + before + " to " + after);
    return after;
  }
}
