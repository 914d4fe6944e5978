package fastlssm.internal.fit;

import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Screening;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.List;

/** One fit, from panels to results: it fits each layer to what those before it leave. */
public final class Fitter {
  /**
   * What a fit found.
   *
   * @param estimates the model, with its estimates for the data
   * @param search how VB-EM went
   * @param warnings what the user should know
   */
  public record Result(Decomposition estimates, Search search, List<String> warnings) {}

  private Fitter() {}

  /** Fits one model to some panels. */
  public static Result fit(Settings settings, List<Frame> frames) {
    Model earlier = settings.resumed;
    Sequences given = Sequences.of(frames);
    Sequences data = earlier == null ? given : earlier.matched(frames);
    Plan plan = plan(settings, data);
    Screening screening =
        earlier == null
            ? Screening.of(data, settings.scaling, plan)
            : Screening.resuming(earlier.series(), data, given.names());
    Draft draft = new Draft(settings, plan, data, screening.series());
    screening.warnings().forEach(draft::warn);
    for (Layers.Kind kind : Layers.ALL) {
      Component found = Model.explained(draft.series(), () -> kind.fit().apply(draft));
      draft.remainder().subtract(found);
    }
    return new Result(draft.soFar(), draft.training().search(), draft.warnings());
  }

  private static Plan plan(Settings settings, Sequences data) {
    int count = data.names().size();
    int d = settings.dimensionFor(count);
    long states = MaskedSmoother.states(data.lengths());
    int passes = (int) Math.min(Planner.UNBOUNDED, (long) settings.iterations * settings.restarts);
    Plan plan = Planner.plan(settings.execution, new Planner.Job(states, d, count, passes));
    // The panel, the cycles, and the residuals' means and variances.
    double copies =
        1 + (settings.cycles || settings.periods.length > 0 ? 1 : 0) + (settings.residuals ? 2 : 0);
    MaskedSmoother.requireRoom(
        plan, states, d, count, (copies * (double) states + 6.0 * d * d) * count);
    return plan;
  }
}
