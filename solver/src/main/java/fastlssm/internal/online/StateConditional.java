package fastlssm.internal.online;

import fastlssm.internal.Matrices;
import java.util.List;

/**
 * A row and its factor of the posterior: q(zₙ | zₙ₋₁) = N(gain zₙ₋₁ + shift, covariance).
 *
 * @param row the readings less their series' origins, NaN for a gap
 */
public record StateConditional(double[] row, double[] gain, double[] shift, double[] covariance) {
  /** Returns q(zₙ), given q(zₙ₋₁). */
  Normal after(Normal before) {
    return new Normal(
        Matrices.plus(shift, 1, Matrices.apply(gain, before.mean())),
        Matrices.plus(covariance, 1, Matrices.congruence(shift.length, gain, before.covariance())));
  }

  /**
   * Returns the best factors for the latest rows, by passing information back from the last.
   *
   * @param opening whether the first of these rows is the first of all
   */
  static List<StateConditional> smooth(List<double[]> rows, OnlineParameters q, boolean opening) {
    int d = q.origin().mean().length;
    double process = q.process().mean();
    double[] pull = Matrices.scaled(process, q.dynamics());
    double[] back = Matrices.transpose(d, pull);
    double[] coupling = Matrices.scaled(process, q.dynamicsSquare());
    double[][] seconds = q.loadings().stream().map(Normal::second).toArray(double[][]::new);
    double[] precision = new double[d * d];
    double[] information = new double[d];
    StateConditional[] conditionals = new StateConditional[rows.size()];
    for (int n = conditionals.length - 1; n >= 0; n--) {
      double[] row = rows.get(n);
      for (int m = 0; m < row.length; m++) {
        if (!Double.isNaN(row[m])) {
          observe(
              row[m],
              q.noise().get(m).mean(),
              q.loadings().get(m).mean(),
              seconds[m],
              precision,
              information);
        }
      }
      boolean first = opening && n == 0;
      double own = first ? q.initial().mean() : process;
      if (first) {
        information = Matrices.plus(information, own, q.origin().mean());
      }
      double[] covariance =
          Normal.factor(d, Matrices.plus(precision, 1, Matrices.identity(d, own))).inverse();
      double[] gain = first ? new double[d * d] : Matrices.multiply(d, covariance, pull);
      conditionals[n] =
          new StateConditional(row, gain, Matrices.apply(covariance, information), covariance);
      precision = Matrices.plus(coupling, -1, Matrices.multiply(d, back, gain));
      information = Matrices.apply(back, conditionals[n].shift);
    }
    return List.of(conditionals);
  }

  /** Adds λ⟨c cᵀ⟩ to a state's precision, and λ⟨c (x − offset)⟩ to its information. */
  private static void observe(
      double reading,
      double noise,
      double[] mean,
      double[] second,
      double[] precision,
      double[] information) {
    int d = information.length;
    int width = mean.length;
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        precision[i * d + j] += noise * second[i * width + j];
      }
      information[i] += noise * (mean[i] * reading - (width > d ? second[i * width + d] : 0));
    }
  }
}
