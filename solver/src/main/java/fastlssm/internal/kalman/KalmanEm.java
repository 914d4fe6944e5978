package fastlssm.internal.kalman;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import fastlssm.kernels.Execution;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of maximum-likelihood EM.
 *
 * @param posterior the states under the system that was learned
 * @param trace every iteration that ran
 * @param stop why it ended
 */
public record KalmanEm(KalmanPosterior posterior, List<Progress> trace, StopReason stop) {
  /** The fall that rounding explains, as a share of |log-likelihood| plus the readings' count. */
  private static final double ROUNDING = 1e-10;

  /** Learns from the problem's system onwards. */
  public static KalmanEm run(
      KalmanProblem problem, KalmanMStep update, Stopping rule, Execution execution) {
    Panel panel = problem.panel();
    update.check(problem);
    double readings = (double) panel.steps() * panel.series() - (double) panel.missing();
    List<Progress> trace = new ArrayList<>();
    KalmanPosterior states = KalmanPosterior.of(problem, execution);
    while (true) {
      long began = System.nanoTime();
      KalmanPosterior next =
          KalmanPosterior.of(
              new KalmanProblem(update.apply(states), panel, problem.controls()), execution);
      double seconds = (System.nanoTime() - began) / 1e9;
      Progress progress = new Progress(1, trace.size() + 1, next.logLikelihood(), seconds);
      trace.add(progress);
      rule.listener().accept(progress);
      double gain = next.logLikelihood() - states.logLikelihood();
      if (gain < -ROUNDING * (Math.abs(states.logLikelihood()) + readings)) {
        return new KalmanEm(states, trace, StopReason.BOUND_FELL);
      }
      states = next;
      if (gain >= 0 && gain < rule.tolerance() * readings) {
        return new KalmanEm(states, trace, StopReason.CONVERGED);
      }
      if (trace.size() >= rule.iterations()) {
        return new KalmanEm(states, trace, StopReason.ITERATION_LIMIT);
      }
      if (rule.cancelled()) {
        return new KalmanEm(states, trace, StopReason.CANCELLED);
      }
    }
  }
}
