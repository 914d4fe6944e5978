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
    return readings(q, moments, prior, SeriesLoop.SERIAL) + latent(q, moments, prior);
  }

  /** Returns the terms that a rotation changes. They need none of the series' sums. */
  static double latent(Parameters q, Moments moments, Prior prior) {
    return states(q, moments, prior)
        + relevant(q.loadings(), q.loadingsRelevance(), prior.loadingsRelevance())
        + relevant(List.of(q.dynamics()), q.dynamicsRelevance(), prior.dynamicsRelevance());
  }

  /** Returns a generous estimate of the bound's rounding error, from the sums that cancel in it. */
  static double rounding(Parameters q, Moments moments, double[] after) {
    double size = Matrices.trace(q.dimension(), after) + (double) moments.readings();
    for (int m = 0; m < q.noise().size(); m++) {
      double reach = q.joint() ? 1 + q.persistence()[m] : 1;
      size += q.noise().get(m).mean() * moments.series().get(m).squares() * reach * reach;
    }
    return 1e-14 * size;
  }

  /** Returns ⟨log p(Y | C, X, τ)⟩ − KL(q(τ) ‖ p(τ)), which no rotation changes. */
  static double readings(Parameters q, Moments moments, Prior prior, SeriesLoop loop) {
    double[] terms = new double[q.noise().size()];
    loop.run(terms.length, q.dimension(), () -> m -> terms[m] = series(m, q, moments, prior));
    double sum = 0;
    for (double term : terms) {
      sum += term;
    }
    return sum;
  }

  private static double series(int m, Parameters q, Moments moments, Prior prior) {
    double count = (double) moments.series().get(m).count();
    Gamma tau = q.noise().get(m);
    return 0.5 * count * (tau.meanLog() - LOG_TWO_PI)
        - 0.5 * tau.mean() * moments.squaredShocks(m, q)
        - tau.divergenceFrom(prior.noise(count))
        + (q.joint() ? moments.lagsOf(m).startsTerm(q.persistence()[m]) : 0);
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
    }
    double[] squares = GaussianRows.squares(d, rows);
    for (int j = 0; j < d; j++) {
      sum -= 0.5 * precisions.get(j).mean() * squares[j];
    }
    return sum;
  }
}
