package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.fit.Decomposition;
import fastlssm.internal.fit.Model;
import fastlssm.internal.panel.Series;
import fastlssm.internal.vb.Marginals;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.memory.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a model says about one panel, in the panel's own units and order. Immutable and thread-safe.
 * A series of which the model has seen no reading has NaN for every estimate.
 */
public final class Estimates {
  private final Decomposition parts;
  private final int sequence;
  private final Panel panel;
  private final Execution execution;
  private final Series[] series;

  Estimates(Decomposition parts, int sequence, Panel panel, Execution execution) {
    this.parts = parts;
    this.sequence = sequence;
    this.panel = panel;
    this.execution = execution;
    Map<String, Series> byName =
        parts.series().stream().collect(Collectors.toMap(Series::name, s -> s));
    series =
        panel.names().stream()
            .map(name -> byName.getOrDefault(name, Series.leftOut(name, Double.NaN)))
            .toArray(Series[]::new);
  }

  /** Returns the panel that these estimates are for. */
  public Panel panel() {
    return panel;
  }

  /**
   * Returns the posterior mean of a cell's signal, which is the reading without its noise.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double mean(int step, int series) {
    return parts.expected(sequence, this.series[series], checked(step));
  }

  /**
   * Returns the reading where there is one, and the {@link #mean} in a gap.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double filled(int step, int series) {
    double reading = panel.value(step, series);
    return Double.isNaN(reading) ? mean(step, series) : reading;
  }

  /**
   * Returns the predictive standard deviation of a reading at a cell, noise included.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double standardDeviation(int step, int series) {
    return parts.deviation(sequence, this.series[series], checked(step), true);
  }

  /**
   * Returns the standard deviation of a cell's signal, which is the reading without its noise.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double signalDeviation(int step, int series) {
    return parts.deviation(sequence, this.series[series], checked(step), false);
  }

  /**
   * Forecasts the steps after this panel.
   *
   * @param steps H, the number of steps ahead, at least 1
   */
  public Forecast forecast(int steps) {
    return new Forecast(parts.endingAt(sequence).forecast(steps));
  }

  /**
   * Returns the joint posterior of the states, to draw from. Each call smooths the panel again, on
   * the back end and threads that these estimates were made with.
   */
  public JointStates jointStates() {
    Model model = parts.endingAt(sequence);
    int d = model.parameters().dimension();
    return model.onStates(
        parts.data().frames().get(sequence),
        execution,
        2.0 * d * d,
        states -> {
          double[] crosses = new double[Sizes.length(panel.steps(), d, d)];
          return new JointStates(states.marginals(model.parameters(), crosses), crosses);
        });
  }

  /** Returns what the user should know about series that the panel and the model do not share. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Series s : series) {
      if (!s.fitted()) {
        warnings.add(
            "series '"
                + s.name()
                + (Double.isNaN(s.transform().centre())
                    ? "' is not in the model, and keeps its gaps"
                    : "' was constant when the model was fitted, and its gaps get "
                        + s.transform().centre()));
      }
    }
    Set<String> present = Set.copyOf(panel.names());
    Series.rows(parts.series()).stream()
        .filter(s -> !present.contains(s.name()))
        .forEach(
            s ->
                warnings.add(
                    "the model's series '" + s.name() + "' is absent, and counts as all gaps"));
    return List.copyOf(warnings);
  }

  /**
   * Returns ⟨xₙ⟩, of length D.
   *
   * @param step n, from 0 to N − 1
   */
  public double[] stateMean(int step) {
    return parts.states().at(sequence, checked(step)).mean(0);
  }

  /**
   * Returns the covariance of xₙ, D × D.
   *
   * @param step n, from 0 to N − 1
   */
  public double[][] stateCovariance(int step) {
    Marginals state = parts.states().at(sequence, checked(step));
    return Matrices.rows(state.d(), state.covariance(0));
  }

  private int checked(int step) {
    return Objects.checkIndex(step, panel.steps());
  }
}
