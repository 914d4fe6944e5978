package fastlssm.internal.em;

import fastlssm.Progress;
import fastlssm.StopReason;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The EM loop of every model: it iterates, reports progress, and applies the stopping rule.
 *
 * @param rule when to stop, and whom to tell
 * @param restart the number of this start, from 1
 * @param stopsAtFall whether a fall ends the loop; otherwise it is only reported at the end
 */
public record Loop(Stopping rule, int restart, boolean stopsAtFall) {
  /** The error of rounding in an objective, as a share of its size plus the readings' count. */
  public static final double ROUNDING = 1e-10;

  /**
   * Where EM stands after an iteration.
   *
   * @param state the parameters, and whatever else the next iteration starts from
   * @param objective the lower bound or the log-likelihood; −∞ at a start where it is unknown
   * @param allowance the largest fall in the objective that rounding or approximation explains
   * @param readings the number of readings, by which the tolerance is multiplied
   */
  public record Iterate<S>(S state, double objective, double allowance, double readings) {
    /** Returns a start whose objective is not known. */
    public static <S> Iterate<S> unscored(S state) {
      return new Iterate<>(state, Double.NEGATIVE_INFINITY, 0, 0);
    }
  }

  /**
   * How a loop ended.
   *
   * @param last the last iterate, or the one before it if a fall ended the loop
   * @param trace every iteration that ran
   * @param stop why it ended
   */
  public record Outcome<S>(Iterate<S> last, List<Progress> trace, StopReason stop) {}

  /** Returns the loop of a single start, which a fall ends. */
  public static Loop of(Stopping rule) {
    return new Loop(rule, 1, true);
  }

  /**
   * Iterates until the rule says to stop. At least one iteration runs.
   *
   * @param iteration takes one E-step and one M-step
   * @param hook sees each iterate that is accepted, for example to keep the best or to save it
   */
  public <S> Outcome<S> run(
      Iterate<S> start, Function<S, Iterate<S>> iteration, Consumer<Iterate<S>> hook) {
    List<Progress> trace = new ArrayList<>();
    Iterate<S> last = start;
    double highest = start.objective;
    boolean fell = false;
    while (true) {
      long began = System.nanoTime();
      Iterate<S> next = iteration.apply(last.state);
      double seconds = (System.nanoTime() - began) / 1e9;
      trace.add(new Progress(restart, trace.size() + 1, next.objective, seconds));
      rule.listener().accept(trace.get(trace.size() - 1));
      fell |= !(next.objective >= highest - next.allowance);
      if (fell && stopsAtFall) {
        return new Outcome<>(last, trace, StopReason.BOUND_FELL);
      }
      hook.accept(next);
      double gain = next.objective - last.objective;
      // Rounding may never let a fixed point regain the highest objective exactly.
      boolean atTop = next.objective >= highest - ROUNDING * (Math.abs(highest) + next.readings);
      // With no readings, as when every series is constant, there is nothing to learn.
      if (next.readings == 0 || (atTop && gain >= 0 && gain < rule.tolerance() * next.readings)) {
        return new Outcome<>(next, trace, StopReason.CONVERGED);
      }
      last = next;
      highest = Math.max(highest, next.objective);
      if (trace.size() >= rule.iterations()) {
        return new Outcome<>(
            last, trace, fell ? StopReason.BOUND_FELL : StopReason.ITERATION_LIMIT);
      }
      if (rule.cancelled()) {
        return new Outcome<>(last, trace, StopReason.CANCELLED);
      }
    }
  }
}
