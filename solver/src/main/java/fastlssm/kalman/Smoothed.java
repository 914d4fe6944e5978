package fastlssm.kalman;

import fastlssm.internal.kalman.GapMoments;
import fastlssm.internal.kalman.KalmanPosterior;
import fastlssm.internal.kalman.StateSampler;
import fastlssm.kernels.Backend;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The states and the gaps, given all readings. Immutable: each array returned is a new one. */
public final class Smoothed {
  /** The algorithm that ran. */
  public enum Form {
    /** The covariance form, on factors. It serves every system, on one thread in plain Java. */
    SQUARE_ROOT,
    /** One block-tridiagonal solve, on any back end. It needs a well-conditioned system. */
    INFORMATION;

    /** Returns the name in lower case, as {@code summary.json} spells it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final KalmanPosterior posterior;
  private @Nullable GapMoments gaps;
  private @Nullable StateSampler sampler;

  Smoothed(KalmanPosterior posterior) {
    this.posterior = posterior;
  }

  /** Returns the log density of all the readings. */
  public double logLikelihood() {
    return posterior.logLikelihood();
  }

  /**
   * Returns the state's D means.
   *
   * @param step n, the row, from 0
   */
  public double[] mean(int step) {
    return posterior.mean(step);
  }

  /**
   * Returns the state's D × D covariance.
   *
   * @param step n, the row, from 0
   */
  public double[][] covariance(int step) {
    return posterior.covariance(step);
  }

  /**
   * Returns the D × D cov(x[step], x[step + 1]), with rows for x[step]. The last step has none.
   *
   * @param step n, the row, from 0
   */
  public double[][] lagOneCovariance(int step) {
    return posterior.lagOneCovariance(step);
  }

  /**
   * Returns a reading, or at a gap its mean. With a full R that uses the row's other noise too.
   *
   * @param step n, the row, from 0
   * @param series m, the column, from 0
   */
  public double filled(int step, int series) {
    double value = posterior.problem().panel().value(step, series);
    return Double.isNaN(value) ? gaps().means()[series][step] : value;
  }

  /**
   * Returns the standard deviation of {@link #filled}, noise included; 0 where observed.
   *
   * @param step n, the row, from 0
   * @param series m, the column, from 0
   */
  public double standardDeviation(int step, int series) {
    boolean gap = Double.isNaN(posterior.problem().panel().value(step, series));
    return gap ? gaps().deviations()[series][step] : 0;
  }

  /**
   * Returns one draw of all the states, given all readings, as N rows of D.
   *
   * @param random the source of the draw
   */
  public double[][] draw(RandomGenerator random) {
    return sampler().draw(random);
  }

  /** Returns the algorithm that ran. */
  public Form form() {
    return posterior.form();
  }

  /** Returns why that form ran, in words for people, such as "Q is singular". */
  public String reason() {
    return posterior.reason();
  }

  /** Returns the back end that ran; never {@code AUTO}. */
  public Backend backend() {
    return posterior.backend();
  }

  /** Returns the number of threads that ran. */
  public int threads() {
    return posterior.threads();
  }

  /** Fills all gaps on first use, since many callers never ask. */
  private synchronized GapMoments gaps() {
    if (gaps == null) {
      gaps = GapMoments.of(posterior);
    }
    return gaps;
  }

  private synchronized StateSampler sampler() {
    if (sampler == null) {
      sampler = new StateSampler(posterior.problem());
    }
    return sampler;
  }
}
