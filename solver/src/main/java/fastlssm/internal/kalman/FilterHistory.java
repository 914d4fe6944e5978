package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.Objects;

/** One run of the filter over a panel, with the state before and after each row. */
public final class FilterHistory {
  private final KalmanProblem problem;
  private final int d;
  public final Gaussians predicted;
  public final Gaussians filtered;
  public final double logLikelihood;

  /** The steps before which some direction of the state was still diffuse. */
  public final int diffuseSteps;

  /** By step and series. */
  private final double[][] standardised;

  /** The means and the factors L and D of the covariances, step after step. */
  public record Gaussians(int d, double[] means, double[] lowers, double[] variances) {
    Gaussians(int d, int steps) {
      this(d, new double[steps * d], new double[steps * d * d], new double[steps * d]);
    }

    void keep(int step, FactoredState state) {
      System.arraycopy(state.mean, 0, means, step * d, d);
      System.arraycopy(state.variances, 0, variances, step * d, d);
      RowMatrices.store(state.lower, lowers, step);
    }

    /** Returns the mean at a step. */
    public double[] mean(int step) {
      return RowMatrices.vectorAt(means, step, d);
    }

    /** Returns the covariance at a step. */
    double[][] covariance(int step) {
      double[][] out = new double[d][d];
      RowMatrices.square(
          RowMatrices.matrixAt(lowers, step, d), RowMatrices.vectorAt(variances, step, d), out);
      return out;
    }
  }

  /** Runs the filter. */
  public FilterHistory(KalmanProblem problem) {
    problem.requireMemory(4, 2);
    this.problem = problem;
    KalmanParameters system = problem.system();
    d = system.states();
    predicted = new Gaussians(d, problem.steps());
    filtered = new Gaussians(d, problem.steps());
    FactoredState state = new FactoredState(system, problem, false);
    double[] row = new double[system.series()];
    standardised = new double[problem.steps()][];
    int unknown = 0;
    for (int n = 0; n < problem.steps(); n++) {
      if (n > 0) {
        state.predict(system.transition(n), problem.inputs(n), n);
      }
      predicted.keep(n, state);
      unknown = state.diffuse && Diffuse.any(state.variances) ? n + 1 : unknown;
      state.condition(system.observation(n), problem.readings(n, row), problem.inputs(n), n);
      filtered.keep(n, state);
      standardised[n] = state.standardised.clone();
    }
    diffuseSteps = unknown;
    logLikelihood = state.logLikelihood;
  }

  /**
   * Returns the covariance of the predicted or the filtered state, with infinities where it is
   * diffuse.
   */
  public double[][] covariance(Gaussians states, int step) {
    return shown(states.covariance(step), step);
  }

  private double[][] shown(double[][] covariance, int step) {
    return step < diffuseSteps ? Diffuse.shown(covariance) : covariance;
  }

  /** Returns a row's standardised residuals. */
  public double[] standardised(int step) {
    return standardised[step].clone();
  }

  /** Returns a series' standardised residuals after the diffuse steps, without its gaps. */
  public double[] residuals(int series) {
    Objects.checkIndex(series, problem.system().series());
    return Arrays.stream(standardised)
        .skip(diffuseSteps)
        .mapToDouble(row -> row[series])
        .filter(e -> !Double.isNaN(e))
        .toArray();
  }

  /** Returns the M readings less their prediction from the earlier rows, with NaN for a gap. */
  public double[] innovation(int step) {
    double[] x = predicted.mean(step);
    Equation observation = problem.system().observation(step);
    double[] out = problem.readings(step, new double[problem.system().series()]);
    Arrays.setAll(out, m -> out[m] - observation.mean(m, x, problem.inputs(step)));
    return out;
  }

  /** Returns C P Cᵀ + R, the M × M covariance of the whole row, given the earlier rows. */
  public double[][] innovationCovariance(int step) {
    double[][] lower = RowMatrices.matrixAt(predicted.lowers(), step, d);
    Equation observation = problem.system().observation(step);
    int series = problem.system().series();
    double[][] root = new double[series][d];
    double[][] out = new double[series][series];
    RowMatrices.timesLower(observation.matrix(), lower, root);
    RowMatrices.square(root, RowMatrices.vectorAt(predicted.variances(), step, d), out);
    for (int m = 0; m < series; m++) {
      Matrices.add(1, observation.noise().matrix()[m], out[m]);
    }
    return shown(out, step);
  }
}
