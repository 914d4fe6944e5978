package fastlssm;

import fastlssm.internal.vb.Ascent;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.Arithmetic;
import fastlssm.kernels.internal.MaskedSmoother;
import fastlssm.kernels.internal.Plan;
import fastlssm.kernels.internal.Planner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** One fit, from panels to results. */
final class Fitter {
  private final Settings settings;
  private final Sequences data;
  private final int d;
  private final Plan plan;

  Fitter(Settings settings, List<Panel> panels) {
    this.settings = settings;
    data = Sequences.of(panels);
    int series = data.names().size();
    d = settings.dimensionFor(series);
    long states = MaskedSmoother.states(data.lengths());
    Planner.Job job = new Planner.Job(states, d, series, settings.iterations);
    plan = Planner.plan(settings.backend, settings.threads, settings.executor, job);
    MaskedSmoother.requireRoom(plan, states, d, series, (states + 6.0 * d * d) * series);
  }

  Fit fit() {
    Screening screening = Screening.of(data, settings.scaling, plan);
    List<SeriesModel> series = screening.series();
    try {
      Prior prior = settings.prior(d);
      Parameters start = start(series);
      States states = new States(plan, prior, data.scaled(series));
      Arithmetic rotator =
          settings.rotation ? Planner.forRotation(settings.backend, plan.arithmetic(), d) : null;
      Ascent ascent =
          Ascent.run(start, q -> Iteration.after(states.smooth(q), q, prior, rotator), rule(), 1);
      Parameters parameters = ascent.last().parameters();
      FittedModel model = new FittedModel(series, parameters, prior);
      Estimates estimates =
          new Estimates(model, data.panels().get(0), states.marginals(parameters), 1);
      return new Fit(model, estimates, ascent, plan, warnings(screening, ascent));
    } catch (Breakdown e) {
      throw e.explained(
          series.stream().filter(SeriesModel::fitted).map(SeriesModel::name).toList());
    }
  }

  private Ascent.Rule rule() {
    return new Ascent.Rule(
        settings.iterations,
        settings.tolerance,
        settings.listener,
        () -> settings.cancelled.getAsBoolean() || Thread.currentThread().isInterrupted());
  }

  /** Starts at random, as the paper does: principal components reach worse bounds on real data. */
  private Parameters start(List<SeriesModel> series) {
    double[][] given = settings.initialLoadings;
    if (given != null && given.length != series.size()) {
      throw new IllegalArgumentException(
          "the initial loadings have "
              + given.length
              + " rows, but there are "
              + series.size()
              + " series");
    }
    Random random = new Random(settings.seed);
    List<double[]> rows = new ArrayList<>();
    for (int m = 0; m < series.size(); m++) {
      if (series.get(m).fitted()) {
        double[] row = new double[d];
        Arrays.setAll(row, j -> random.nextGaussian());
        rows.add(given != null ? given[m] : row);
      }
    }
    return Parameters.startingFrom(d, rows.toArray(new double[0][]));
  }

  private List<String> warnings(Screening screening, Ascent ascent) {
    List<String> warnings = new ArrayList<>(screening.warnings());
    if (ascent.stop() == StopReason.BOUND_FELL) {
      warnings.add(
          "the lower bound fell, so rounding has overtaken the fit"
              + (settings.scaling ? "" : "; centring and scaling the series may cure it"));
    }
    return warnings;
  }
}
