package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Projection;
import java.util.Objects;

/**
 * What a model says about one panel, in the panel's own units and order. Immutable and thread-safe.
 * A series that had no readings when the model was fitted has NaN for every estimate.
 */
public final class Estimates {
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
    series = model.series.toArray(new SeriesModel[0]);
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
