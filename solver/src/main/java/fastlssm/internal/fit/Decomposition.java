package fastlssm.internal.fit;

import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;

/**
 * Some data as the sum of a model's components. Immutable.
 *
 * @param series the model's series
 * @param data the data, matched to them
 * @param components what each layer explains
 * @param plan what they were computed on
 */
public record Decomposition(
    List<Series> series, Sequences data, List<Component> components, Plan plan) {
  /** Returns a cell's mean on the model's scale. */
  public double mean(int sequence, int row, int step) {
    double sum = 0;
    for (int i = 0; i < components.size(); i++) {
      sum += components.get(i).mean(sequence, row, step);
    }
    return sum;
  }

  /** Returns a cell's predictive variance on the model's scale. */
  public Variance variance(int sequence, int row, int step) {
    Variance sum = new Variance();
    for (int i = 0; i < components.size(); i++) {
      components.get(i).addVariance(sequence, row, step, sum);
    }
    return sum;
  }

  /** Returns a cell's expected value, in its series' unit. */
  public double expected(int sequence, Series series, int step) {
    return series.transform().inverse(series.fitted() ? mean(sequence, series.row(), step) : 0);
  }

  /** Returns a cell's standard deviation in its series' unit, with or without the noise. */
  public double deviation(int sequence, Series series, int step, boolean noisy) {
    if (!series.fitted()) {
      return Double.isNaN(series.transform().centre()) ? Double.NaN : 0;
    }
    Variance variance = variance(sequence, series.row(), step);
    return series
        .transform()
        .deviation(Math.max(0, variance.total() - (noisy ? 0 : variance.noise)));
  }

  /** Returns the posterior of the latent states. */
  public StateLayer.Posterior states() {
    return Model.only(StateLayer.Posterior.class, components);
  }

  /** Returns the model, ready to forecast from the end of a sequence. */
  public Model endingAt(int sequence) {
    Frame frame = data.frames().get(sequence);
    return new Model(
        series,
        components.stream().map(component -> component.endingAt(sequence)).toList(),
        frame.timeline().from(frame.steps()));
  }
}
