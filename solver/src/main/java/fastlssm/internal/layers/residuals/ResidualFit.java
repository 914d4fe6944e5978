package fastlssm.internal.layers.residuals;

import fastlssm.kernels.internal.series.LaneAutoregression;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Fits an {@link Autoregression} to a group of series by maximum likelihood, one in each lane.
 *
 * <p>The total variance has a closed form. That leaves the log-odds of φ and of the process's share
 * of the variance, on which all lanes take Newton steps together.
 */
final class ResidualFit {
  private static final int ROUNDS = 7;
  private static final double STENCIL = 0.05;
  private static final double LONGEST_STEP = 1.5;
  private static final double LIMIT = 9;

  /** After a Newton step this short, what is left of the way is lost in the stencil's error. */
  private static final double ARRIVED = 0.02;

  /** A short series' correlations are too rough to start from unless they gain this much. */
  private static final double CLEARLY = 10;

  /** The gain in log-likelihood that two more parameters must bring, as by Akaike's criterion. */
  private static final double WORTHWHILE = 2;

  private final LaneAutoregression kernel;
  private final double[] counts;
  private final double[] u;
  private final double[] v;
  private final double[] radius;

  /**
   * The lanes that have arrived. They move no more, so that no series depends on its neighbours.
   */
  private final BitSet settled = new BitSet();

  /** Takes a kernel whose first lanes hold series of mean square 1, with these counts. */
  ResidualFit(LaneAutoregression kernel, double[] counts) {
    this.kernel = kernel;
    this.counts = counts;
    u = new double[counts.length];
    v = new double[counts.length];
    radius = new double[counts.length];
    Arrays.fill(u, 1.5);
    Arrays.fill(v, 0.5);
    Arrays.fill(radius, LONGEST_STEP);
  }

  /**
   * Returns each series' process, in units of its mean square.
   *
   * @param correlations each series' autocorrelations at lags 1 and 2, or NaN
   */
  Autoregression[] run(double[][] correlations) {
    double[] best = start(correlations);
    for (int round = 0; round < ROUNDS && settled.cardinality() < counts.length; round++) {
      improve(best);
    }
    likelihood(u, v, 0, 0);
    Autoregression[] found = new Autoregression[counts.length];
    for (int i = 0; i < found.length; i++) {
      double total = kernel.squares(i) / counts[i];
      found[i] =
          best[i] > WORTHWHILE
              ? new Autoregression(logistic(u[i]), total * logistic(v[i]), total * logistic(-v[i]))
              : new Autoregression(0, 0, 1);
    }
    return found;
  }

  /**
   * Starts each lane from its correlations, which are share · φ and share · φ², if that is clearly
   * likelier than the fixed start. On a long series it halves the rounds. Returns the likelihoods.
   */
  private double[] start(double[][] correlations) {
    double[] best = likelihood(u, v, 0, 0);
    double[] nextU = u.clone();
    double[] nextV = v.clone();
    for (int i = 0; i < u.length; i++) {
      double phi = correlations[i][1] / correlations[i][0];
      if (correlations[i][0] > 0 && phi > 0) {
        nextU[i] = logOdds(phi);
        nextV[i] = logOdds(correlations[i][0] / logistic(nextU[i]));
      }
    }
    double[] next = likelihood(nextU, nextV, 0, 0);
    for (int i = 0; i < u.length; i++) {
      if (next[i] > best[i] + CLEARLY) {
        best[i] = next[i];
        u[i] = nextU[i];
        v[i] = nextV[i];
      }
    }
    return best;
  }

  /** Stays where the likelihood still has a slope. */
  private static double logOdds(double share) {
    double held = Math.min(share, 0.995);
    return Math.max(-LIMIT, Math.log(held / (1 - held)));
  }

  private void improve(double[] best) {
    double h = STENCIL;
    double[] east = likelihood(u, v, h, 0);
    double[] west = likelihood(u, v, -h, 0);
    double[] north = likelihood(u, v, 0, h);
    double[] south = likelihood(u, v, 0, -h);
    double[] corner = likelihood(u, v, h, h);
    double[] nextU = u.clone();
    double[] nextV = v.clone();
    for (int i = 0; i < u.length; i++) {
      double slopeU = (east[i] - west[i]) / (2 * h);
      double slopeV = (north[i] - south[i]) / (2 * h);
      double a = (2 * best[i] - east[i] - west[i]) / (h * h);
      double c = (2 * best[i] - north[i] - south[i]) / (h * h);
      double b = (east[i] + north[i] - corner[i] - best[i]) / (h * h);
      // Levenberg's damping, just enough to make the curvature definite and the step short.
      double least = (a + c) / 2 - Math.hypot((a - c) / 2, b);
      double damping = Math.max(0, Math.hypot(slopeU, slopeV) / (4 * radius[i]) - least) + 1e-6;
      double determinant = (a + damping) * (c + damping) - b * b;
      double stepU = ((c + damping) * slopeU - b * slopeV) / determinant;
      double stepV = ((a + damping) * slopeV - b * slopeU) / determinant;
      double share = Math.min(1, radius[i] / Math.hypot(stepU, stepV));
      nextU[i] = Math.max(-LIMIT, Math.min(LIMIT, u[i] + share * stepU));
      nextV[i] = Math.max(-LIMIT, Math.min(LIMIT, v[i] + share * stepV));
    }
    double[] next = likelihood(nextU, nextV, 0, 0);
    for (int i = settled.nextClearBit(0); i < u.length; i = settled.nextClearBit(i + 1)) {
      settled.set(i, Math.hypot(nextU[i] - u[i], nextV[i] - v[i]) < ARRIVED);
      if (next[i] > best[i]) {
        best[i] = next[i];
        u[i] = nextU[i];
        v[i] = nextV[i];
      } else {
        radius[i] = Math.min(radius[i], Math.hypot(nextU[i] - u[i], nextV[i] - v[i])) / 3 + 1e-9;
      }
    }
  }

  /** Returns each lane's gain in log-likelihood over white noise. */
  private double[] likelihood(double[] us, double[] vs, double du, double dv) {
    for (int i = 0; i < us.length; i++) {
      kernel.set(i, logistic(us[i] + du), logistic(vs[i] + dv), logistic(-vs[i] - dv));
    }
    kernel.filter();
    double[] gains = new double[us.length];
    Arrays.setAll(
        gains,
        i ->
            -0.5
                * (counts[i] * Math.log(kernel.squares(i) / counts[i]) + kernel.logDeterminant(i)));
    return gains;
  }

  private static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }
}
