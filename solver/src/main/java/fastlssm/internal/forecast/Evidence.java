package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * The backtest errors of some candidates on one series, and the weights that they earn. Horizon i
 * is 2ⁱ steps.
 */
final class Evidence {
  /** A shorter horizon counts as at most this many times the samples of the one being weighed. */
  private static final double CAP = 3;

  /** The errors at different horizons overlap, so each counts for this share of its samples. */
  private static final double TEMPER = 0.5;

  /** The other series count as at most this many. */
  private static final double PEERS = 3;

  /** By horizon and candidate. */
  final double[][] squares;

  final int[] counts;
  private final int[] firsts;
  private final int[] lasts;

  Evidence(int horizons, int candidates) {
    squares = new double[horizons][candidates];
    counts = new int[horizons];
    firsts = new int[horizons];
    lasts = new int[horizons];
  }

  /** Counts a forecast from an origin, and returns the sums to which its squared errors go. */
  double[] add(int horizon, int origin) {
    firsts[horizon] = counts[horizon]++ == 0 ? origin : firsts[horizon];
    lasts[horizon] = origin;
    return squares[horizon];
  }

  /** Returns how many independent errors a horizon has: forecasts that overlap count as one. */
  double samples(int horizon) {
    return Math.min(
        counts[horizon], 1 + (double) (lasts[horizon] - firsts[horizon]) / (1 << horizon));
  }

  double meanSquare(int horizon, int candidate) {
    return 1e-12 + squares[horizon][candidate] / Math.max(1, counts[horizon]);
  }

  /** Returns how much each horizon's errors say about the forecasts at one horizon. */
  double[] bearing(int horizon) {
    double[] bearing = new double[Math.min(counts.length, horizon + 2)];
    double most = CAP * Math.max(2, samples(horizon));
    Arrays.setAll(bearing, i -> TEMPER * Math.min(samples(i), most));
    return bearing;
  }

  /** Returns the candidates' log-likelihoods by horizon. */
  double[][] logLikelihoods() {
    double[][] logs = new double[squares.length][squares[0].length];
    double[][] likelihoods = new double[squares.length][squares[0].length];
    for (int i = 0; i < logs.length; i++) {
      for (int k = 0; k < logs[i].length; k++) {
        logs[i][k] = Math.log(meanSquare(i, k));
      }
    }
    for (int j = 0; j < logs.length; j++) {
      double[] bearing = bearing(j);
      for (int i = 0; i < bearing.length; i++) {
        Matrices.add(-0.5 * bearing[i], logs[i], likelihoods[j]);
      }
    }
    return likelihoods;
  }

  /**
   * Returns the log prior that some series give to any one of them. Each has a limited say, so that
   * a series unlike the others can still go its own way.
   *
   * @param peers the log-likelihoods of each series
   * @param prior the log weights before any data
   */
  static double[] pooled(List<double[]> peers, double[] prior) {
    double[] pooled = prior.clone();
    double say = Math.min(PEERS, peers.size() - 1.0) / peers.size();
    for (double[] peer : peers) {
      double best = Arrays.stream(peer).max().orElseThrow();
      Arrays.setAll(pooled, k -> pooled[k] - say * 2 * Math.log1p((best - peer[k]) / 2));
    }
    return pooled;
  }

  /** Returns the posterior weights. */
  static double[] weights(double[] logPrior, double[] logLikelihood) {
    double[] logs = Matrices.plus(logPrior, 1, logLikelihood);
    double best = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - best)).toArray();
    return Matrices.scaled(1 / Arrays.stream(weights).sum(), weights);
  }
}
