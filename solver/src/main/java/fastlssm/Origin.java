package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Marginals;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;

/**
 * Where a panel ends, which is all that a forecast needs of it.
 *
 * @param timeline starts at the step after the last
 * @param mean the last state's mean
 * @param covariance its covariance, D × D
 * @param residualMeans the last residual's mean, for each row of C
 * @param residualVariances their variances
 */
record Origin(
    Timeline timeline,
    double[] mean,
    double[] covariance,
    double[] residualMeans,
    double[] residualVariances) {
  /** Carries the states and the residuals forward, as estimates for an empty panel. */
  Estimates ahead(FittedModel model, int steps) {
    if (steps < 1) {
      throw new IllegalArgumentException("a forecast needs at least 1 step, not " + steps);
    }
    int d = mean.length;
    int rows = residualMeans.length;
    Sizes.require(
        "a forecast of " + steps + " steps",
        (double) steps * (4.0 * model.series.size() + d + d * d),
        (double) steps * d * d);
    double[][] means = new double[rows][steps];
    double[][] variances = new double[rows][steps];
    for (SeriesModel series : SeriesModel.rows(model.series)) {
      Autoregression process = series.residual();
      double decay = 1;
      for (int n = 0; n < steps; n++) {
        decay = decay < 1e-100 ? 0 : decay * process.persistence();
        means[series.row()][n] = decay * residualMeans[series.row()];
        variances[series.row()][n] =
            process.variance()
                + decay * decay * (residualVariances[series.row()] - process.variance());
      }
    }
    double[][] cycles =
        Anomalies.cycles(
            new Plan(ScalarArithmetic.INSTANCE, 1),
            model.series,
            model.harmonics(),
            timeline,
            steps);
    Panel empty = Panel.of(steps, model.names(), (n, m) -> Double.NaN).withTimeline(timeline);
    return new Estimates(
        model,
        empty,
        states(model.parameters.dynamics(), steps),
        0,
        new Layers(cycles, means, variances));
  }

  /** P ← ⟨A⟩P⟨A⟩ᵀ + (1 + tr(Σₐ⟨xxᵀ⟩)) I, where the trace is what the uncertainty in A adds. */
  private Marginals states(GaussianRows a, int steps) {
    int d = mean.length;
    Marginals states = new Marginals(d, new double[steps * d], new double[steps * Packed.size(d)]);
    double[] x = mean;
    double[] p = covariance;
    for (int n = 0; n < steps; n++) {
      double spread = Matrices.dot(a.covariance(), Matrices.plus(p, 1, Matrices.outer(x, x)));
      p = Matrices.plus(Matrices.congruence(d, a.mean(), p), 1, Matrices.identity(d, 1 + spread));
      x = Matrices.apply(a.mean(), x);
      if (!(Matrices.trace(d, p) < 1e200)) {
        throw new ArithmeticException(
            "the fitted dynamics grow without bound, and overflow "
                + (n + 1)
                + " steps ahead; forecast fewer steps");
      }
      System.arraycopy(x, 0, states.means(), n * d, d);
      Packed.pack(d, p, 0, states.covariances(), n * Packed.size(d));
    }
    return states;
  }
}
