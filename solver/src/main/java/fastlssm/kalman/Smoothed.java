package fastlssm.kalman;

import fastlssm.kernels.Backend;
import java.util.Locale;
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

  private record Gaps(double[][] means, double[][] deviations) {}

  final Problem problem;
  private final Posterior posterior;
  private final Form form;
  private final String reason;
  private final Backend backend;
  private final int threads;
  private final int d;
  private @Nullable Gaps gaps;

  Smoothed(
      Problem problem,
      Posterior posterior,
      Form form,
      String reason,
      Backend backend,
      int threads) {
    this.problem = problem;
    this.posterior = posterior;
    this.form = form;
    this.reason = reason;
    this.backend = backend;
    this.threads = threads;
    d = problem.system().states();
  }

  /** Returns the log density of all the readings. */
  public double logLikelihood() {
    return posterior.logLikelihood();
  }

  /** Returns the state's mean at a step, from 0. */
  public double[] mean(int step) {
    return Rows.vectorAt(posterior.means(), step, d);
  }

  /** Returns the state's covariance. */
  public double[][] covariance(int step) {
    return Rows.matrixAt(posterior.covariances(), step, d);
  }

  /** Returns cov(x[step], x[step + 1]), with rows for x[step]. The last step has none. */
  public double[][] lagOneCovariance(int step) {
    return Rows.matrixAt(posterior.crosses(), step, d);
  }

  /** Returns a reading, or at a gap its mean. With a full R that uses the row's other noise too. */
  public double filled(int step, int series) {
    double value = problem.panel().value(step, series);
    return Double.isNaN(value) ? gaps().means()[series][step] : value;
  }

  /** Returns the standard deviation of {@link #filled}, noise included; 0 where observed. */
  public double standardDeviation(int step, int series) {
    boolean gap = Double.isNaN(problem.panel().value(step, series));
    return gap ? gaps().deviations()[series][step] : 0;
  }

  /** Returns the algorithm that ran. */
  public Form form() {
    return form;
  }

  /** Returns why that form ran, in words for people, such as "Q is singular". */
  public String reason() {
    return reason;
  }

  /** Returns the back end that ran; never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /** Returns the number of threads that ran. */
  public int threads() {
    return threads;
  }

  /** Fills all gaps on first use, since EM and many callers never ask. */
  private synchronized Gaps gaps() {
    if (gaps != null) {
      return gaps;
    }
    int series = problem.system().series();
    double[][] means = new double[series][problem.steps()];
    double[][] deviations = new double[series][problem.steps()];
    Decorrelation row = new Decorrelation(series, d);
    double[] readings = new double[series];
    for (int n = 0; n < problem.steps(); n++) {
      Equation observation = problem.system().observation(n);
      row.select(observation, problem.readings(n, readings));
      if (row.count == series) {
        continue;
      }
      double[] x = mean(n);
      row.residuals(observation, readings, x, problem.inputs(n));
      for (int i = row.count; i < series; i++) {
        int m = row.order[i];
        means[m][n] = observation.mean(m, x, problem.inputs(n)) - row.values[i];
        deviations[m][n] = Math.sqrt(posterior.variance(n, row.loadings[i]) + row.variances[i]);
      }
    }
    gaps = new Gaps(means, deviations);
    return gaps;
  }
}
