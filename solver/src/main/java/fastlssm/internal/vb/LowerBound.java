package fastlssm.internal.vb;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import java.util.List;

/** The lower bound on log p(Y), with every constant (equation 9 of the paper). */
public final class LowerBound {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  private LowerBound() {}

  /** Returns the bound. */
  public static double of(Parameters q, Moments moments, Prior prior) {
    return readings(q, moments, prior)
        + states(q, moments, prior)
        + relevant(q.loadings(), q.loadingsRelevance(), prior.loadingsRelevance())
        + relevant(List.of(q.dynamics()), q.dynamicsRelevance(), prior.dynamicsRelevance());
  }

  /** Returns a generous estimate of the bound's rounding error, from the sums that cancel in it. */
  static double rounding(Parameters q, Moments moments) {
    double size = Matrices.trace(q.dimension(), moments.after()) + (double) moments.readings();
    for (int m = 0; m < q.noise().size(); m++) {
      double reach = q.joint() ? 1 + q.persistence()[m] : 1;
      size += q.noise().get(m).mean() * moments.series().get(m).squares() * reach * reach;
    }
    return 1e-14 * size;
  }

  /** ⟨log p(Y | C, X, τ)⟩ − KL(q(τ) ‖ p(τ)). */
  private static double readings(Parameters q, Moments moments, Prior prior) {
    double sum = 0;
    for (int m = 0; m < q.noise().size(); m++) {
      Moments.Series sums = moments.shocks(m, q);
      double count = (double) sums.count();
      Gamma tau = q.noise().get(m);
      sum += 0.5 * count * (tau.meanLog() - LOG_TWO_PI);
      sum -= 0.5 * tau.mean() * sums.squaredError(q.loadings().get(m));
      sum -= tau.divergenceFrom(prior.noise(count));
      if (q.joint()) {
        sum += moments.lagsOf(m).startsTerm(q.persistence()[m]);
      }
    }
    return sum;
  }

  /** ⟨log p(X | A)⟩ − ⟨log q(X)⟩. */
  private static double states(Parameters q, Moments moments, Prior prior) {
    int d = q.dimension();
    double sequences = (double) moments.sequences();
    double[] lambda = prior.initialPrecision();
    double[] shift = Matrices.apply(lambda, prior.initialMean());
    double initial =
        Matrices.dot(lambda, moments.initialSecond())
            - 2 * Matrices.dot(shift, moments.initialMean())
            + sequences * Matrices.dot(shift, prior.initialMean());
    double steps =
        Matrices.trace(d, moments.innovations(q.dynamics().mean()))
            + d * Matrices.dot(q.dynamics().covariance(), moments.before());
    double logDetLambda = Cholesky.of(d, lambda).orElseThrow().logDeterminant();
    double entropy = (sequences + (double) moments.steps()) * d - moments.logDeterminant();
    return 0.5 * (sequences * logDetLambda - initial - steps + entropy);
  }

  /** ⟨log p(rows | precisions)⟩ − ⟨log q(rows)⟩ − KL(q(precisions) ‖ prior). */
  private static double relevant(List<GaussianRows> rows, List<Gamma> precisions, Gamma prior) {
    int d = precisions.size();
    double sum = 0;
    double meanLogs = 0;
    for (Gamma precision : precisions) {
      meanLogs += precision.meanLog();
      sum -= precision.divergenceFrom(prior);
    }
    for (GaussianRows block : rows) {
      sum += 0.5 * block.count() * (meanLogs + block.logDeterminant() + d);
      double[] gram = block.gram();
      for (int j = 0; j < d; j++) {
        sum -= 0.5 * precisions.get(j).mean() * gram[j * d + j];
      }
    }
    return sum;
  }
}
