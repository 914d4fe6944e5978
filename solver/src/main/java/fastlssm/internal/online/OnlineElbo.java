package fastlssm.internal.online;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.online.OnlineModel;
import java.util.List;

/** The evidence lower bound (ELBO), from the sufficient statistics. */
final class OnlineElbo {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private OnlineElbo() {}

  static double of(
      OnlineModel model, List<SeriesPrior> series, OnlineParameters q, OnlineStatistics sums) {
    double entropy =
        0.5 * (sums.logDeterminant + sums.states * model.latentDimension() * (1 + LOG_TWO_PI));
    return readings(model, series, q, sums)
        + transitions(model, q, sums)
        + start(model, q, sums)
        + entropy;
  }

  private static double readings(
      OnlineModel model, List<SeriesPrior> series, OnlineParameters q, OnlineStatistics sums) {
    double bound = 0;
    for (int m = 0; m < series.size(); m++) {
      SeriesPrior prior = series.get(m);
      SeriesStatistics own = sums.series.get(m);
      Normal row = q.loadings().get(m);
      bound += gaussian(q.noise().get(m), (double) own.count, own.errors(row));
      bound -= row.divergenceFrom(prior.centre(), prior.precision());
      if (model.ownUnits() || m == 0) {
        bound -= q.noise().get(m).divergenceFrom(prior.noise());
      }
    }
    return bound;
  }

  private static double transitions(OnlineModel model, OnlineParameters q, OnlineStatistics sums) {
    int d = model.latentDimension();
    double errors =
        Matrices.trace(d, OnlineParameters.innovations(q.dynamics(), q.dynamicsCovariance(), sums));
    double bound = gaussian(q.process(), (sums.states - 1.0) * d, errors);
    for (double[] row : Matrices.rows(d, q.dynamics())) {
      bound -=
          new Normal(row, q.dynamicsCovariance())
              .divergenceFrom(new double[d], model.priors().dynamicsPrecision());
    }
    return bound
        - q.process().divergenceFrom(OnlineParameters.gamma(model.priors().processPrecision()));
  }

  private static double start(OnlineModel model, OnlineParameters q, OnlineStatistics sums) {
    int d = model.latentDimension();
    double entropy =
        0.5 * (Normal.factor(d, q.origin().covariance()).logDeterminant() + d * (1 + LOG_TWO_PI));
    return gaussian(q.initial(), 2 * d, OnlineParameters.initialErrors(model, q.origin(), sums))
        + 0.5 * d * Math.log(model.priors().initialWeight())
        + entropy
        - q.initial().divergenceFrom(OnlineParameters.gamma(model.priors().initialPrecision()));
  }

  /** Returns the expected log density of so many errors with this sum of squares. */
  private static double gaussian(Gamma precision, double count, double squares) {
    return 0.5 * (count * (precision.meanLog() - LOG_TWO_PI) - precision.mean() * squares);
  }
}
