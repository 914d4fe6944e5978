package fastlssm.internal.kalman;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import fastlssm.internal.em.Loop;
import fastlssm.kernels.Execution;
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
    KalmanPosterior start = KalmanPosterior.of(problem, execution);
    // At its fixed point the likelihood wobbles by rounding, and may never regain its highest
    // value.
    // So a small gain on the last iteration also ends the loop.
    boolean[] settled = {false};
    Stopping settling = rule.withCancellation(() -> settled[0] || rule.cancelled());
    Loop.Outcome<KalmanPosterior> outcome =
        Loop.of(settling)
            .run(
                new Loop.Iterate<>(start, start.logLikelihood(), 0, readings),
                last -> {
                  KalmanPosterior next =
                      KalmanPosterior.of(problem.with(update.apply(last)), execution);
                  double gain = next.logLikelihood() - last.logLikelihood();
                  settled[0] = gain >= 0 && gain < rule.tolerance() * readings;
                  double allowance = ROUNDING * (Math.abs(last.logLikelihood()) + readings);
                  return new Loop.Iterate<>(next, next.logLikelihood(), allowance, readings);
                },
                accepted -> {});
    return new KalmanEm(
        outcome.last().state(),
        outcome.trace(),
        settled[0] ? StopReason.CONVERGED : outcome.stop());
  }
}
