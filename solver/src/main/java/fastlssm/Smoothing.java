package fastlssm;

import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.layers.Residuals;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model's states on some data, from which the other layers follow. */
final class Smoothing {
  private final Plan plan;
  private final Anomalies anomalies;
  private final Parameters parameters;
  private final Marginals states;

  /** The residuals; once {@link #variances} is set, their smoothed means. */
  private double @Nullable [][][] residuals;

  private double @Nullable [][][] variances;

  Smoothing(Plan plan, Anomalies anomalies, Parameters parameters, Marginals states) {
    this.plan = plan;
    this.anomalies = anomalies;
    this.parameters = parameters;
    this.states = states;
  }

  /** Smooths data whose series are those of the model. */
  static Smoothing of(Plan plan, FittedModel model, Sequences data) {
    Anomalies anomalies = new Anomalies(plan, data, model.series, model.harmonics());
    return new Smoothing(
        plan,
        anomalies,
        model.parameters,
        new States(plan, model.prior, anomalies).marginals(model.parameters));
  }

  /** Fits the residual layer, given each row's noise variance. It must precede the estimates. */
  Autoregression[] fitResiduals(double[] noise) {
    return new Residuals(plan, residuals()).fit(noise);
  }

  /** Returns the estimates for each panel, in its own order of series. */
  List<Estimates> estimates(FittedModel model) {
    if (model.hasResiduals() && variances == null) {
      variances =
          new Residuals(plan, residuals())
              .smooth(
                  SeriesModel.rows(model.series).stream()
                      .map(SeriesModel::residual)
                      .toArray(Autoregression[]::new));
    }
    List<Estimates> estimates = new ArrayList<>();
    int[] firsts = anomalies.data.firstStates();
    for (int s = 0; s < firsts.length; s++) {
      Layers layers =
          variances == null
              ? new Layers(anomalies.cycles[s], new double[0][], new double[0][])
              : new Layers(anomalies.cycles[s], residuals()[s], variances[s]);
      estimates.add(
          new Estimates(model, anomalies.data.panels().get(s), states, firsts[s], layers));
    }
    return estimates;
  }

  private double[][][] residuals() {
    if (residuals == null) {
      residuals = anomalies.residuals(parameters, states);
    }
    return residuals;
  }
}
