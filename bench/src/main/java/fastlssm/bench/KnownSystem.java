package fastlssm.bench;

import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;

/**
 * A workload with point estimates for its parameters, which any Kalman smoother can run.
 *
 * @param workload the readings
 * @param parameters A, C and τ, with no uncertainty in A or C
 */
record KnownSystem(Workload workload, Parameters parameters) {
  static KnownSystem of(Workload workload) {
    Parameters q =
        workload.warmed(new States(workload.plan(Backend.AUTO, 2), workload.prior, workload));
    return new KnownSystem(
        workload,
        new Parameters(
            q.loadings().stream().map(KnownSystem::certain).toList(),
            q.loadingsRelevance(),
            certain(q.dynamics()),
            q.dynamicsRelevance(),
            q.noise()));
  }

  private static GaussianRows certain(GaussianRows rows) {
    return new GaussianRows(
        rows.d(), rows.mean(), new double[rows.d() * rows.d()], Double.NEGATIVE_INFINITY);
  }

  /** Our whole pass: allocates, repacks the readings, smooths, and writes out every state. */
  Marginals smooth(Plan plan) {
    return new States(plan, workload.prior, workload).marginals(parameters);
  }

  /** Adds Σ τccᵀ and Σ τyc over the readings of a step. */
  void addReadings(int step, double[] precision, double[] shift) {
    int d = workload.d;
    for (int m = 0; m < Workload.SERIES; m++) {
      double y = workload.value(step, m);
      if (!Double.isNaN(y)) {
        double[] c = parameters.loadings().get(m).mean();
        double tau = parameters.noise().get(m).mean();
        for (int i = 0; i < d; i++) {
          double weight = tau * c[i];
          shift[i] += weight * y;
          for (int j = 0; j < d; j++) {
            precision[i * d + j] += weight * c[j];
          }
        }
      }
    }
  }
}
