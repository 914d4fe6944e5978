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
      x = advanced(q, x, horizons[i] - h);
      h = horizons[i];
      for (int row = 0; row < means.length; row++) {
        means[row][i] =
            anchors[row]
                + Matrices.dot(q.loadings().get(row).mean(), x)
                + Math.pow(processes.get(row).persistence(), h) * residuals[row];
      }
    }
    return means;
  }

  /** Returns this with what is left of an earlier state and its residuals after some steps. */
  SharedForecast plus(SharedForecast earlier, int steps, List<Layer> layers) {
    Parameters q = Layer.only(StateLayer.class, layers).parameters();
    List<Autoregression> processes = Layer.only(ResidualLayer.class, layers).processes();
    double[] sums = residuals.clone();
    for (int row = 0; row < sums.length; row++) {
      sums[row] += Math.pow(processes.get(row).persistence(), steps) * earlier.residuals[row];
    }
    return new SharedForecast(
        anchors, Matrices.plus(state, 1, advanced(q, earlier.state, steps)), sums);
  }

  private static double[] advanced(Parameters q, double[] state, int steps) {
    double[] x = state;
    for (int h = 0; h < steps; h++) {
      double[] next = Matrices.apply(q.dynamics().mean(), x);
      // Dynamics that were fitted to a stretch of growth must not overflow.
      x = Matrices.dot(next, next) < 1e100 ? next : x;
    }
    return x;
  }
}
