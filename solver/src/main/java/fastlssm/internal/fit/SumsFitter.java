package fastlssm.internal.fit;

import fastlssm.internal.layers.CalibrationLayer;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.InputLayer;
import fastlssm.internal.layers.ProfileLayer;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.Search;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.layers.Starts;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.panel.Screening;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.SeriesSummary;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A fit whose panels are elsewhere, and are seen only through their sums. */
public final class SumsFitter {
  /**
   * What a fit from sums found.
   *
   * @param model the parameters
   * @param search how VB-EM went
   * @param warnings what the user should know
   */
  public record Result(Model model, Search search, List<String> warnings) {}

  private SumsFitter() {}

  /**
   * Fits the model.
   *
   * @param summaries each series' summary over all the panels, by name
   * @param sums returns the sufficient statistics of all the panels under a model
   */
  public static Result fit(
      Settings settings,
      boolean resumed,
      Map<String, SeriesSummary> summaries,
      Function<Model, Moments> sums) {
    if (settings.cycles
        || settings.periods.length > 0
        || settings.residuals
        || settings.calibration
        || !settings.inputs.isEmpty()
        || resumed
        || settings.reinterprets()) {
      throw new IllegalArgumentException(
          "a fit from sums has no cycles, residuals or calibration, takes the readings as they are,"
              + " has no inputs, and cannot resume; use plain(), or plain().withScaling(true)");
    }
    Screening screening =
        Screening.of(
            List.copyOf(summaries.keySet()),
            List.copyOf(summaries.values()),
            settings.scaling,
            false,
            true);
    List<Series> series = screening.series();
    int d = settings.dimensionFor(series.size());
    Prior prior = settings.prior(d);
    // Only the rotation runs here, which is too little work for AUTO to leave scalar code.
    Plan plan = Planner.plan(settings.execution, new Planner.Job(1, d, 0, 1));
    Search search =
        Model.explained(
            series,
            () ->
                Search.run(
                    settings,
                    new Starts(settings, series, settings.states, null, null),
                    false,
                    prior,
                    plan,
                    q -> sums.apply(model(series, q, prior))));
    return new Result(
        model(series, search.parameters(), prior),
        search,
        Stream.concat(screening.warnings().stream(), search.warnings(settings).stream()).toList());
  }

  private static Model model(List<Series> series, Parameters q, Prior prior) {
    int rows = q.loadings().size();
    return new Model(
        Schema.plain(series),
        List.of(
            InputLayer.NONE,
            TrendLayer.NONE,
            CycleLayer.none(rows),
            ProfileLayer.NONE,
            new StateLayer(q, prior, null, null),
            ResidualLayer.white(q),
            CalibrationLayer.NONE),
        null);
  }
}
