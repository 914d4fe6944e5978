package fastlssm.kalman;

import java.util.Arrays;

/** The filter's results at every step, from 0. Immutable: each array returned is a new one. */
public final class Filtered {
  private final Problem problem;
  private final int d;
  private final History predicted;
  private final History filtered;
  private final double logLikelihood;

  /** The means and the factors L and D of the covariances, step after step. */
  private record History(int d, double[] means, double[] lowers, double[] variances) {
    History(int d, int steps) {
      this(d, new double[steps * d], new double[steps * d * d], new double[steps * d]);
    }

    void keep(int step, FactoredState state) {
      System.arraycopy(state.mean, 0, means, step * d, d);
      System.arraycopy(state.variances, 0, variances, step * d, d);
      Rows.store(state.lower, lowers, step);
    }

    double[][] covariance(int step) {
      double[][] out = new double[d][d];
      Rows.square(Rows.matrixAt(lowers, step, d), Rows.vectorAt(variances, step, d), out);
      return out;
    }
  }

  Filtered(Problem problem) {
    problem.requireMemory(4, 2);
    this.problem = problem;
    LinearSystem system = problem.system();
    d = system.states();
    predicted = new History(d, problem.steps());
    filtered = new History(d, problem.steps());
    FactoredState state = new FactoredState(system, false);
    double[] row = new double[system.series()];
    for (int n = 0; n < problem.steps(); n++) {
      if (n > 0) {
        state.predict(system.transition(n), problem.inputs(n), n);
      }
      predicted.keep(n, state);
      state.condition(system.observation(n), problem.readings(n, row), problem.inputs(n), n);
      filtered.keep(n, state);
    }
    logLikelihood = state.logLikelihood;
  }

  /** Returns the log density of all the readings. */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** Returns the state's mean, given the rows up to and including this one. */
  public double[] mean(int step) {
    return Rows.vectorAt(filtered.means(), step, d);
  }

  /** Returns the state's covariance, given the rows up to and including this one. */
  public double[][] covariance(int step) {
    return filtered.covariance(step);
  }

  /** Returns the state's mean, given the earlier rows. At step 0 it is m0. */
  public double[] predictedMean(int step) {
    return Rows.vectorAt(predicted.means(), step, d);
  }

  /** Returns the state's covariance, given the earlier rows. At step 0 it is P0. */
  public double[][] predictedCovariance(int step) {
    return predicted.covariance(step);
  }

  /** Returns the M readings less their prediction from the earlier rows, with NaN for a gap. */
  public double[] innovation(int step) {
    double[] x = predictedMean(step);
    Equation observation = problem.system().observation(step);
    double[] out = problem.readings(step, new double[problem.system().series()]);
    Arrays.setAll(out, m -> out[m] - observation.mean(m, x, problem.inputs(step)));
    return out;
  }

  /** Returns C P Cᵀ + R, the M × M covariance of the whole row, given the earlier rows. */
  public double[][] innovationCovariance(int step) {
    double[][] lower = Rows.matrixAt(predicted.lowers(), step, d);
    Equation observation = problem.system().observation(step);
    int series = problem.system().series();
    double[][] root = new double[series][d];
    double[][] out = new double[series][series];
    Rows.timesLower(observation.matrix(), lower, root);
    Rows.square(root, Rows.vectorAt(predicted.variances(), step, d), out);
    for (int m = 0; m < series; m++) {
      Rows.add(1, observation.noise().matrix()[m], out[m]);
    }
    return out;
  }
}
