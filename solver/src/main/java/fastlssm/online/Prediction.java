package fastlssm.online;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * The mean and covariance of the next row. They allow for the uncertainty of the state, of the
 * parameters and of the noise. Immutable, and safe to share between threads.
 */
public final class Prediction {
  private final double[] mean;
  private final double[][] loadings;
  private final double[] stateCovariance;

  /** The variance that a series shares with no other: that of its coefficients and its noise. */
  private final double[] own;

  Prediction(OnlineModel model, Belief belief) {
    Parameters q = belief.parameters();
    Normal state = belief.window().isEmpty() ? q.firstState() : q.stateAfter(belief.sums().last);
    Normal regressors = state.extended(model.width());
    double[] second = regressors.second();
    int count = q.loadings().size();
    stateCovariance = state.covariance();
    mean = new double[count];
    own = new double[count];
    loadings = new double[count][];
    for (int m = 0; m < count; m++) {
      Normal row = q.loadings().get(m);
      mean[m] = belief.origins()[m] + Matrices.dot(row.mean(), regressors.mean());
      own[m] = Matrices.dot(row.covariance(), second) + q.noise().get(m).meanReciprocal();
      loadings[m] = Arrays.copyOf(row.mean(), model.latentDimension());
    }
  }

  /** Returns the mean of each series. */
  public double[] mean() {
    return mean.clone();
  }

  /** Returns the standard deviation of a reading of each series. */
  public double[] standardDeviation() {
    double[] out = new double[mean.length];
    Arrays.setAll(
        out,
        m ->
            Math.sqrt(
                own[m] + Matrices.dot(loadings[m], Matrices.apply(stateCovariance, loadings[m]))));
    return out;
  }

  /** Returns the covariance of the readings, M rows of M. */
  public double[][] covariance() {
    double[][] out = new double[mean.length][mean.length];
    for (int m = 0; m < mean.length; m++) {
      double[] spread = Matrices.apply(stateCovariance, loadings[m]);
      for (int k = 0; k <= m; k++) {
        out[m][k] = Matrices.dot(loadings[k], spread) + (k == m ? own[m] : 0);
        out[k][m] = out[m][k];
      }
    }
    return out;
  }
}
