package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.residuals.Autoregression;
import fastlssm.internal.vb.Parameters;
import java.util.List;

/**
 * What the latent states and the residuals expect after one step: that each series' deviation from
 * its recent mean fades as their dynamics say. It is of the series without their fitted cycles, as
 * the states were learned.
 *
 * @param anchors for each row of C, its recent mean
 * @param state the latent state of the deviations
 * @param residuals for each row, the residual of its deviation
 */
record SharedForecast(double[] anchors, double[] state, double[] residuals) {
  /** Returns the forecasts by row of C, at each of some horizons in rising order. */
  double[][] at(int[] horizons, List<Layer> layers) {
    Parameters q = Layer.only(StateLayer.class, layers).parameters();
    List<Autoregression> processes = Layer.only(ResidualLayer.class, layers).processes();
    double[][] means = new double[anchors.length][horizons.length];
    double[] x = state;
    for (int i = 0, h = 0; i < horizons.length; i++) {
      for (; h < horizons[i]; h++) {
        double[] next = Matrices.apply(q.dynamics().mean(), x);
        // Dynamics that were fitted to a stretch of growth must not overflow.
        x = Matrices.dot(next, next) < 1e100 ? next : x;
      }
      for (int row = 0; row < means.length; row++) {
        means[row][i] =
            anchors[row]
                + Matrices.dot(q.loadings().get(row).mean(), x)
                + Math.pow(processes.get(row).persistence(), h) * residuals[row];
      }
    }
    return means;
  }
}
