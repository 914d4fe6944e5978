package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Projection;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a model says about one panel, in the panel's own units and order. Immutable and thread-safe.
 * A series of which the model has seen no reading has NaN for every estimate.
 */
public final class Estimates {
  private final FittedModel fitted;
  private final Panel panel;
  private final Marginals states;
  private final int firstState;
  private final SeriesModel[] series;
  private final Projection[] projections;
  private final Layers layers;

  Estimates(FittedModel model, Panel panel, Marginals states, int firstState, Layers layers) {
    this.layers = layers;
    this.panel = panel;
    this.states = states;
    this.firstState = firstState;
    fitted = model;
    Map<String, SeriesModel> byName =
        model.series.stream().collect(Collectors.toMap(SeriesModel::name, s -> s));
    series =
        panel.names().stream()
            .map(name -> byName.getOrDefault(name, new SeriesModel(name, -1, Double.NaN, 0)))
            .toArray(SeriesModel[]::new);
    projections = new Projection[series.length];

    for (int m = 0; m < series.length; m++) {
      if (series[m].fitted()) {
        projections[m] = new Projection(model.parameters.loadings().get(series[m].row()));
      }
    }
  }

  /** Returns the panel that these estimates are for. */
  public Panel panel() {
    return panel;
  }

  /** Returns the posterior mean of a cell's signal: the reading without its noise. */
  public double mean(int step, int series) {
    SeriesModel model = this.series[series];
    int state = state(step);
    return model.fitted()
        ? model.centre()
            + model.scale()
                * (projections[series].mean(states, state) + layers.mean(step, model.row()))
        : model.centre();
  }

  /** Returns the reading where there is one, and the {@link #mean} in a gap. */
  public double filled(int step, int series) {
    double reading = panel.value(step, series);
    return Double.isNaN(reading) ? mean(step, series) : reading;
  }

  /** Returns the predictive standard deviation of a reading at a cell, noise included. */
  public double standardDeviation(int step, int series) {
    SeriesModel model = this.series[series];
    Objects.checkIndex(step, panel.steps());
    if (!model.fitted()) {
      return Double.isNaN(model.centre()) ? Double.NaN : 0;
    }
    return Math.abs(model.scale())
        * Math.sqrt(
            model.variance(stateVariance(step, series), layers.variance(step, model.row())));
  }

  /** Returns the standard deviation of a cell's signal: the reading without its noise. */
  public double signalDeviation(int step, int series) {
    SeriesModel model = this.series[series];
    double whole = standardDeviation(step, series);
    double noise =
        Math.abs(model.scale())
            * Math.sqrt(model.residual().noise() * model.calibration().factor());
    return Math.sqrt(Math.max(0, whole - noise)) * Math.sqrt(whole + noise);
  }

  /** Forecasts the steps after this panel. */
  public Forecast forecast(int steps) {
    return new Forecast(end().ahead(fitted, steps));
  }

  /** Returns the joint posterior of the states, to draw from. Each call smooths the panel again. */
  public JointStates jointStates() {
    int d = states.d();
    Sequences data = new Sequences(List.of(panel), fitted.names());
    Plan plan = fitted.plan(data, FittedModel.DEFAULT, 2.0 * d * d);
    double[] crosses = new double[Sizes.length(panel.steps(), d, d)];
    States chain =
        new States(
            plan, fitted.prior, new Anomalies(plan, data, fitted.series, fitted.harmonics()));
    return new JointStates(chain.marginals(fitted.parameters, crosses), crosses);
  }

  /** Returns what the user should know about series that the panel and the model do not share. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (SeriesModel s : series) {
      if (!s.fitted()) {
        warnings.add(
            "series '"
                + s.name()
                + (Double.isNaN(s.centre())
                    ? "' is not in the model, and keeps its gaps"
                    : "' was constant when the model was fitted, and its gaps get " + s.centre()));
      }
    }
    Set<String> present = Set.copyOf(panel.names());
    SeriesModel.rows(fitted.series).stream()
        .filter(s -> !present.contains(s.name()))
        .forEach(
            s ->
                warnings.add(
                    "the model's series '" + s.name() + "' is absent, and counts as all gaps"));
    return List.copyOf(warnings);
  }

  Origin end() {
    int last = panel.steps() - 1;
    int rows = fitted.parameters.loadings().size();
    return new Origin(
        panel.timeline().from(panel.steps()),
        stateMean(last),
        states.covariance(state(last)),
        IntStream.range(0, rows).mapToDouble(row -> layers.residualMean(last, row)).toArray(),
        IntStream.range(0, rows)
            .mapToDouble(row -> Math.max(0, layers.variance(last, row)))
            .toArray());
  }

  /** Returns ⟨xₙ⟩, of length D. */
  public double[] stateMean(int step) {
    return states.mean(state(step));
  }

  /** Returns the covariance of xₙ, D × D. */
  public double[][] stateCovariance(int step) {
    return Matrices.rows(states.d(), states.covariance(state(step)));
  }

  /** Returns the variance of cᵀx, on the model's scale. */
  double stateVariance(int step, int series) {
    return projections[series].variance(states, state(step));
  }

  /** Returns the variance of the cycles, the residual and the noise, on the model's scale. */
  double ownVariance(int step, int series) {
    SeriesModel model = this.series[series];
    return model.own(layers.variance(step, model.row()));
  }

  private int state(int step) {
    return firstState + Objects.checkIndex(step, panel.steps());
  }
}
