package fastlssm.internal.online;

import fastlssm.GammaPrior;
import fastlssm.internal.Cholesky;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.online.OnlineModel;

/** The prior of one series: its coefficients are N(centre, I / precision). */
record SeriesPrior(double[] centre, double precision, Gamma noise) {
  /** In its own units, a series' priors follow the mean and variance of its readings so far. */
  static SeriesPrior of(OnlineModel model, SeriesStatistics sums, double origin) {
    double[] centre = new double[OnlineParameters.width(model)];
    double variance = 1;
    if (model.ownUnits() && sums.count > 0) {
      int d = model.latentDimension();
      centre[d] = sums.cross[d] / sums.count;
      variance = sums.squares / sums.count - centre[d] * centre[d];
      if (sums.squares == 0) {
        // A series that has not moved shows its scale only by its size.
        variance = origin == 0 ? 1 : origin * origin;
      }
    }
    GammaPrior noise = model.priors().noisePrecision();
    return new SeriesPrior(
        centre,
        model.priors().loadingsPrecision() / variance,
        new Gamma(noise.shape(), noise.rate() * variance));
  }

  /** Returns q of the coefficients, given ⟨λ⟩. */
  Normal posterior(SeriesStatistics sums, double noisePrecision) {
    int width = centre.length;
    Cholesky factor =
        Normal.factor(
            width, Matrices.plus(Matrices.identity(width, precision), noisePrecision, sums.second));
    return new Normal(
        factor.solve(Matrices.plus(Matrices.scaled(precision, centre), noisePrecision, sums.cross)),
        factor.inverse());
  }
}
