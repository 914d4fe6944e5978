package fastlssm;

import fastlssm.internal.Gamma;
import fastlssm.internal.SeriesSummary;
import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.layers.Calibration;
import fastlssm.internal.layers.Cycle;
import fastlssm.internal.layers.CycleFit;
import fastlssm.internal.layers.Harmonics;
import fastlssm.internal.vb.Ascent;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One fit, from panels to results: the cycles, the state-space model, then the residuals. */
final class Fitter {
  private final Settings settings;
  private final Sequences data;
  private final int d;
  private final Plan plan;
  private final List<String> warnings = new ArrayList<>();
  private List<SeriesModel> series = List.of();
  private List<Cycle> cycles = List.of();

  Fitter(Settings settings, List<Panel> panels) {
    this.settings = settings;
    Sequences given = Sequences.of(panels);
    data = settings.resumed == null ? given : settings.resumed.matched(panels);
    int count = data.names().size();
    d = settings.dimensionFor(count);
    long states = MaskedSmoother.states(data.lengths());
    int passes = (int) Math.min(Planner.UNBOUNDED, (long) settings.iterations * settings.restarts);
    plan =
        Planner.plan(
            settings.backend,
            settings.threads,
            settings.executor,
            new Planner.Job(states, d, count, passes));
    // The panel, the cycles, and the residuals' means and variances.
    double copies =
        1 + (settings.cycles || settings.periods.length > 0 ? 1 : 0) + (settings.residuals ? 2 : 0);
    MaskedSmoother.requireRoom(
        plan, states, d, count, (copies * (double) states + 6.0 * d * d) * count);
  }

  Fit fit() {
    if (settings.resumed == null) {
      Screening screening = Screening.of(data, settings.scaling, plan);
      series = screening.series();
      warnings.addAll(screening.warnings());
      fitCycles();
    } else {
      resume(settings.resumed);
    }
    try {
      return fitStates();
    } catch (Breakdown e) {
      throw SeriesModel.explained(e, series);
    }
  }

  /** Keeps the scaling and the cycles, in whose terms the parameters are stated. */
  private void resume(FittedModel model) {
    series = SeriesModel.changed(model.series, s -> s.withCalibration(Calibration.NONE));
    cycles = model.cycles;
    for (int m = 0; m < series.size(); m++) {
      if (series.get(m).fitted() && SeriesSummary.of(data.pieces(m)).count() == 0) {
        throw new IllegalArgumentException(
            "series '"
                + series.get(m).name()
                + "' has no readings, so resuming would forget it; apply the model, or fit anew");
      }
    }
    data.panels().stream()
        .flatMap(panel -> panel.names().stream())
        .distinct()
        .filter(name -> !data.names().contains(name))
        .forEach(
            name -> warnings.add("series '" + name + "' is not in the model, and keeps its gaps"));
  }

  private void fitCycles() {
    List<Timeline> timelines = data.panels().stream().map(Panel::timeline).toList();
    List<Cycle> candidates =
        Cycle.candidates(timelines.get(0), data.steps(), settings.cycles, settings.periods);
    if (candidates.isEmpty()) {
      return;
    }
    CycleFit.Result found =
        new CycleFit(plan, data.columns(series), timelines, candidates).result();
    cycles = found.cycles();
    candidates.stream()
        .filter(cycle -> cycle.given() && !cycles.contains(cycle))
        .forEach(
            cycle ->
                warnings.add(
                    "no series covers enough of the "
                        + cycle.name()
                        + " cycle, so it is left out"));
    if (cycles.isEmpty()) {
      return;
    }
    series =
        SeriesModel.changed(
            series,
            s ->
                s.withCycles(
                    found.coefficients()[s.row()],
                    found.doubts()[s.row()],
                    settings.scaling ? Math.sqrt(found.variances()[s.row()]) : 1));
    SeriesModel.rows(series).stream()
        .filter(s -> s.doubt() > 0)
        .forEach(
            s ->
                warnings.add(
                    "series '"
                        + s.name()
                        + "' covers too little of a cycle to fit it; a similar series lends it, if"
                        + " there is one, and the error bars are wider"));
  }

  private Fit fitStates() {
    Prior prior = settings.prior(d);
    Anomalies anomalies = new Anomalies(plan, data, series, Cycle.harmonics(cycles));
    States states = new States(plan, prior, anomalies);
    Ascent ascent = Search.best(settings, series, prior, plan.arithmetic(), states::smooth);
    warnings.addAll(Search.warnings(settings, ascent));
    Parameters parameters = ascent.last().parameters();
    Smoothing smoothing = new Smoothing(plan, anomalies, parameters, states.marginals(parameters));
    fitResiduals(smoothing, parameters, states.smoother());
    if (settings.calibration) {
      double[] variances = new double[anomalies.series()];
      Arrays.setAll(
          variances, row -> states.smoother().squares(row) / (double) states.smoother().count(row));
      Calibration[] found =
          new Rehearsal(model(parameters, prior), data)
              .calibrate(settings, plan.arithmetic().backend(), variances);
      series = SeriesModel.changed(series, s -> s.withCalibration(found[s.row()]));
    }
    List<Estimates> estimates = smoothing.estimates(model(parameters, prior));
    FittedModel model =
        new FittedModel(
            series, cycles, parameters, prior, estimates.get(estimates.size() - 1).end());
    return new Fit(model, estimates, ascent, plan, warnings);
  }

  private FittedModel model(Parameters parameters, Prior prior) {
    return new FittedModel(series, cycles, parameters, prior, null);
  }

  private void fitResiduals(Smoothing smoothing, Parameters parameters, MaskedSmoother sums) {
    double[] noise = parameters.noise().stream().mapToDouble(Gamma::meanReciprocal).toArray();
    Autoregression[] processes =
        settings.residuals
            ? smoothing.fitResiduals(noise)
            : Arrays.stream(noise)
                .mapToObj(v -> new Autoregression(0, 0, v))
                .toArray(Autoregression[]::new);
    Harmonics harmonics = Cycle.harmonics(cycles);
    double spacing = data.panels().get(0).timeline().spacing();
    series =
        SeriesModel.changed(
            series,
            s ->
                s.withResidual(
                    processes[s.row()],
                    cycles.isEmpty()
                        ? 0
                        : processes[s.row()].regressionVariance(
                            harmonics, spacing, (double) sums.count(s.row()))));
  }
}
