package fastlssm.internal.kalman;

import fastlssm.kalman.Smoothed;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;

/**
 * The result of an E-step: the states given all readings, and how they were found.
 *
 * @param problem the system and the data
 * @param moments the smoothed states
 * @param form the algorithm that ran
 * @param reason why it was chosen
 * @param backend the back end that ran
 * @param threads how many threads ran
 */
public record KalmanPosterior(
    KalmanProblem problem,
    StateMoments moments,
    Smoothed.Form form,
    String reason,
    Backend backend,
    int threads) {
  /** From this many steps the block-tridiagonal form is tried first. */
  private static final int LONG_RUN = 10_000;

  /** Smooths in the information form where that is faster and accurate, or was asked for. */
  public static KalmanPosterior of(KalmanProblem problem, Execution execution) {
    Backend backend = execution.backend();
    boolean forced = backend == Backend.VECTOR || backend == Backend.NATIVE;
    String reason = "the run has fewer than " + LONG_RUN + " steps";
    if (forced || problem.steps() >= LONG_RUN) {
      Planner.Job job =
          new Planner.Job(problem.steps(), problem.system().states(), 0, Planner.UNBOUNDED);
      Plan plan = Planner.plan(execution, job);
      try {
        return new KalmanPosterior(
            problem,
            InformationSmoother.smooth(problem, plan),
            Smoothed.Form.INFORMATION,
            forced
                ? "the " + backend + " back end was asked for"
                : "the run is long and well conditioned",
            plan.arithmetic().backend(),
            plan.threads());
      } catch (InformationSmoother.Unsuitable e) {
        reason = String.valueOf(e.getMessage());
        if (forced) {
          throw new IllegalArgumentException(
              "the %s back end cannot smooth this system, because %s; use auto or scalar"
                  .formatted(backend, reason),
              e);
        }
      }
    }
    StateMoments posterior = SquareRootSmoother.smooth(problem);
    return new KalmanPosterior(
        problem, posterior, Smoothed.Form.SQUARE_ROOT, reason, Backend.SCALAR, 1);
  }

  /** Returns the log density of all the readings. */
  public double logLikelihood() {
    return moments.logLikelihood();
  }

  /** Returns E x[step]. */
  public double[] mean(int step) {
    return RowMatrices.vectorAt(moments.means(), step, problem.system().states());
  }

  /** Returns cov(x[step]). */
  public double[][] covariance(int step) {
    return RowMatrices.matrixAt(moments.covariances(), step, problem.system().states());
  }

  /** Returns cov(x[step], x[step + 1]). */
  public double[][] lagOneCovariance(int step) {
    return RowMatrices.matrixAt(moments.crosses(), step, problem.system().states());
  }
}
