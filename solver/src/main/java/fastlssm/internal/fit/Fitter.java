package fastlssm.internal.fit;

import fastlssm.HeldOutError;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Journal;
import fastlssm.internal.layers.Search;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Inputs;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One fit, from panels to results: it inspects the series, chooses a structure, and fits it. */
public final class Fitter {
  /** About how many passes over the data the choices take. */
  private static final int CHOOSING = 200;

  /**
   * What a fit found.
   *
   * @param estimates the model, with its estimates for the data
   * @param plan what it ran on
   * @param search how VB-EM went
   * @param heldOut each series' error on readings that were hidden
   * @param warnings what the user should know
   */
  public record Result(
      Decomposition estimates,
      Plan plan,
      Search search,
      List<HeldOutError> heldOut,
      List<String> warnings) {}

  private Fitter() {}

  /**
   * Fits one model to some panels.
   *
   * @param earlier a model to go on from, which keeps its series, its cycles and its choices
   */
  public static Result fit(Settings settings, @Nullable Model earlier, List<Frame> panels) {
    List<Frame> frames = panels.stream().map(f -> Inputs.separated(f, settings.inputs)).toList();
    Sequences given = Sequences.of(frames);
    Sequences raw = earlier == null ? given : earlier.matched(frames);
    Plan plan = plan(settings, earlier, raw);
    List<String> warnings = new ArrayList<>();
    frames.forEach(frame -> warnings.addAll(frame.inputs().warnings()));
    settings.stages.accept("inspecting the readings");
    Inspection data =
        earlier == null
            ? Inspection.of(settings, raw, plan, warnings::add)
            : Inspection.resuming(earlier, raw, given.names(), plan, warnings::add);
    Family family = new Family(settings, data, plan);
    Choice choice = family.first(earlier);
    Trial best = null;
    Selection selection = null;
    Settings last = settings.copy();
    if ((settings.automatic() || settings.calibration) && !Series.rows(data.series()).isEmpty()) {
      selection = new Selection(family, earlier == null && settings.automatic());
      best = selection.best(choice);
      choice = best.choice();
      last.tolerance = selection.tolerance();
      // Choices that were cut short are not those of the fit that a checkpoint would go on with.
      boolean cut = settings.cancelled.getAsBoolean() || Thread.currentThread().isInterrupted();
      last.checkpoints = cut ? Journal.Request.NONE : settings.checkpoints;
    }
    Family.Fixed fixed = earlier == null ? family.fixed(choice) : Family.Fixed.of(earlier);
    StateLayer start =
        earlier != null
            ? earlier.layer(StateLayer.class)
            : best != null && settings.automatic() && settings.initialLoadings == null
                ? best.states(0)
                : null;
    Draft draft =
        family
            .draft(last, choice, fixed.series(), data.readings())
            .from(start, best == null ? null : best.correction());
    Layers.fit(draft, fixed.layers(), Layers.RANDOM);
    warnings.addAll(fixed.warnings());
    warnings.addAll(draft.warnings());
    List<HeldOutError> heldOut = best == null ? List.of() : best.errors();
    Trial.warning(heldOut).ifPresent(warnings::add);
    Schema schema =
        new Schema(
            data.encoding(),
            fixed.series(),
            best == null ? null : choice,
            best == null ? null : data.cycles());
    List<Component> components = draft.remainder().components();
    Decomposition estimates =
        new Decomposition(
            schema,
            Family.onClock(data.readings(), choice),
            selection == null ? components : selection.recalibrated(schema, choice, components),
            null);
    if (settings.automatic() && best != null) {
      settings.stages.accept("backtesting the forecasts");
      estimates = estimates.backtested(data.cycles(), plan);
    }
    return new Result(estimates, plan, draft.search(), heldOut, warnings);
  }

  private static Plan plan(Settings settings, @Nullable Model earlier, Sequences data) {
    int count = data.names().size();
    int d = earlier == null ? settings.dimensionFor(count) : earlier.parameters().dimension();
    long states = MaskedSmoother.states(data.lengths());
    long passes =
        (long) settings.iterations * settings.restarts + (settings.automatic() ? CHOOSING : 0);
    Plan plan =
        Planner.plan(
            settings.execution,
            new Planner.Job(states, d, count, (int) Math.min(Planner.UNBOUNDED, passes)));
    plan.warmUp(d, false);
    // The panel, the cycles, and the residuals' means and variances.
    double copies =
        1 + (settings.cycles || settings.periods.length > 0 ? 1 : 0) + (settings.residuals ? 2 : 0);
    MaskedSmoother.requireRoom(
        plan, states, d, count, (copies * (double) states + 6.0 * d * d) * count);
    return plan;
  }
}
