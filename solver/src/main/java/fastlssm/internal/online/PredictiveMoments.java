package fastlssm.internal.online;

import fastlssm.internal.Matrices;
import fastlssm.online.OnlineModel;
import java.util.Arrays;

/**
 * The next row's mean, and its covariance as C P Cᵀ + diag(own).
 *
 * @param mean the mean of each series
 * @param loadings ⟨C⟩
 * @param stateCovariance P, that of the next state
 * @param own the variance that a series shares with no other: of its coefficients and its noise
 */
public record PredictiveMoments(
    double[] mean, double[][] loadings, double[] stateCovariance, double[] own) {
  /** Integrates over the next state and the parameters. */
  public static PredictiveMoments of(OnlineModel model, OnlinePosterior posterior) {
    OnlineParameters q = posterior.parameters();
    Normal state =
        posterior.window().isEmpty() ? q.firstState() : q.stateAfter(posterior.latestState());
    Normal regressors = state.extended(OnlineParameters.width(model));
    double[] second = regressors.second();
    int count = q.loadings().size();
    double[] mean = new double[count];
    double[] own = new double[count];
    double[][] loadings = new double[count][];
    for (int m = 0; m < count; m++) {
      Normal row = q.loadings().get(m);
      mean[m] = posterior.origins()[m] + Matrices.dot(row.mean(), regressors.mean());
      own[m] = Matrices.dot(row.covariance(), second) + q.noise().get(m).meanReciprocal();
      loadings[m] = Arrays.copyOf(row.mean(), model.latentDimension());
    }
    return new PredictiveMoments(mean, loadings, state.covariance(), own);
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
