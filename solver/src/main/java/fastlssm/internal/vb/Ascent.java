package fastlssm.internal.vb;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * One run of VB-EM from one start.
 *
 * @param last the iteration whose parameters are kept
 * @param trace every iteration that ran
 * @param stop why it ended
 */
public record Ascent(Iteration last, List<Progress> trace, StopReason stop) {

  /** Runs starts 1 to {@code restarts}, or until cancelled, and keeps the highest bound. */
  public static Ascent best(int restarts, Stopping rule, IntFunction<Ascent> start) {
    Ascent best = start.apply(1);
    for (int restart = 2; restart <= restarts && best.stop != StopReason.CANCELLED; restart++) {
      if (rule.cancelled()) {
        return new Ascent(best.last, best.trace, StopReason.CANCELLED);
      }
      Ascent next = start.apply(restart);
      Ascent better = next.last.bound() > best.last.bound() ? next : best;
      best =
          next.stop == StopReason.CANCELLED
              ? new Ascent(better.last, better.trace, next.stop)
              : better;
    }
    return best;
  }

  /** Iterates until the rule says to stop. At least one iteration runs. */
  public static Ascent run(
      Parameters start, Function<Parameters, Iteration> iterate, Stopping rule, int restart) {
    List<Progress> trace = new ArrayList<>();
    Iteration last = null;
    boolean fell = false;
    while (true) {
      long began = System.nanoTime();
      Iteration next = iterate.apply(last == null ? start : last.parameters());
      trace.add(
          new Progress(restart, trace.size() + 1, next.bound(), (System.nanoTime() - began) / 1e9));
      rule.listener().accept(trace.get(trace.size() - 1));
      if (last != null) {
        double gain = next.bound() - last.bound();
        // The allowance for rounding is capped: a fit whose bound is mostly rounding has failed.
        fell |= gain < -Math.min(next.rounding(), 1e-6 * (double) next.readings());
        if (fell && rule.tolerance() > 0) {
          return new Ascent(last, trace, StopReason.BOUND_FELL);
        }
        if (gain >= 0 && gain < rule.tolerance() * (double) next.readings()) {
          return new Ascent(next, trace, StopReason.CONVERGED);
        }
      }
      last = next;
      if (trace.size() >= rule.iterations()) {
        return new Ascent(last, trace, fell ? StopReason.BOUND_FELL : StopReason.ITERATION_LIMIT);
      }
      if (rule.cancelled()) {
        return new Ascent(last, trace, StopReason.CANCELLED);
      }
    }
  }
}
