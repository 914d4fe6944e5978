package fastlssm.internal.layers;

import fastlssm.StopReason;
import fastlssm.internal.em.Loop;
import fastlssm.internal.em.Stopping;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.SeriesLoop;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/**
 * VB-EM from each start, on whatever smooths the states.
 *
 * @param best the run that reached the highest bound
 * @param stop why the search ended
 * @param starts the number of starts that ran
 */
public record Search(Loop.Outcome<Parameters> best, StopReason stop, int starts) {
  /** A start of the joint model first runs this many iterations with white noise. */
  private static final int WHITE_ITERATIONS = 15;

  /**
   * Runs every start, or until cancelled.
   *
   * @param joint whether the residuals are learned together with the states
   */
  public static Search run(
      Settings settings,
      Starts starts,
      boolean joint,
      Prior prior,
      Plan plan,
      Function<Parameters, Moments> smooth) {
    int d = prior.initialMean().length;
    Arithmetic rotator =
        settings.rotation
            ? Planner.forRotation(settings.execution.backend(), plan.arithmetic(), d)
            : null;
    Stopping rule =
        new Stopping(
            settings.iterations, settings.tolerance, settings.listener, settings.cancelled);
    Random random = new Random(settings.seed);
    Function<Parameters, Loop.Iterate<Parameters>> iteration =
        from ->
            Iteration.after(smooth.apply(from), from, prior, rotator, new SeriesLoop(plan))
                .iterate();
    Journal journal = new Journal(settings.checkpoints);
    Loop.Outcome<Parameters> best = null;
    for (int start = 1; ; start++) {
      Parameters q = starts.next(d, start, random);
      // From random loadings, persistent residuals would take up everything before the states can.
      for (int i = 0; joint && !starts.isFitted(start) && i < WHITE_ITERATIONS; i++) {
        q = iteration.apply(q).state();
      }
      q = q.joint() == joint ? q : q.withPersistence(new double[joint ? q.loadings().size() : 0]);
      // With no tolerance every iteration runs, even after a fall.
      Loop.Outcome<Parameters> run =
          journal.run(new Loop(rule, start, rule.tolerance() > 0), q, iteration);
      best = best == null || run.last().objective() > best.last().objective() ? run : best;
      boolean last = start == settings.restarts;
      if (run.stop() == StopReason.CANCELLED || (!last && rule.cancelled())) {
        journal.report();
        return new Search(best, StopReason.CANCELLED, start);
      } else if (last) {
        return new Search(best, best.stop(), start);
      }
    }
  }

  /** Returns the parameters that are kept. */
  public Parameters parameters() {
    return best.last().state();
  }

  /** Returns their lower bound. */
  public double bound() {
    return best.last().objective();
  }

  /** Returns what the user should know of how the search ended. */
  public List<String> warnings(Settings settings) {
    String cure = settings.scaling ? "" : "; centring and scaling the series may cure it";
    return stop == StopReason.BOUND_FELL
        ? List.of("the lower bound fell, so rounding has overtaken the fit" + cure)
        : List.of();
  }
}
