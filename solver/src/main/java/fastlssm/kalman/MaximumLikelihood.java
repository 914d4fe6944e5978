package fastlssm.kalman;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.Stopping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Learns A, C, Q, R, m0 and P0 by EM. Intercepts and input matrices are taken as known. Immutable.
 */
public final class MaximumLikelihood {
  /** The fall that rounding explains, as a share of |log-likelihood| plus the readings' count. */
  private static final double ROUNDING = 1e-10;

  private final Kalman start;
  private final Maximisation update;
  private final Stopping rule;

  private MaximumLikelihood(Kalman start, Maximisation update, Stopping rule) {
    this.start = Objects.requireNonNull(start);
    this.update = update;
    this.rule = rule;
  }

  /** Starts from an estimator's system, and uses its inputs, back end and threads. */
  public static MaximumLikelihood from(Kalman start) {
    Stopping rule = Stopping.after(200, 1e-7);
    return new MaximumLikelihood(start, new Maximisation(Set.of(), false), rule);
  }

  /**
   * Sets what keeps its starting value; by default nothing. A matrix that varies in time must be
   * held, and so must A if Q varies and C if R varies.
   */
  public MaximumLikelihood holding(Parameter... held) {
    Set<Parameter> set = Set.copyOf(Arrays.asList(held));
    return new MaximumLikelihood(start, new Maximisation(set, update.diagonal()), rule);
  }

  /** Sets whether R stays diagonal, as it must then start. By default a full R is learned. */
  public MaximumLikelihood withDiagonalNoise(boolean diagonal) {
    return new MaximumLikelihood(start, new Maximisation(update.held(), diagonal), rule);
  }

  /** Sets the most iterations; by default 200. */
  public MaximumLikelihood withIterations(int iterations) {
    return with(rule.withIterations(iterations));
  }

  /** Sets the gain for each reading below which EM has converged; by default 1e-7, and 0 never. */
  public MaximumLikelihood withTolerance(double tolerance) {
    return with(rule.withTolerance(tolerance));
  }

  /** Sets who hears of each iteration. */
  public MaximumLikelihood withProgress(Consumer<Progress> listener) {
    return with(rule.withListener(listener));
  }

  /** Sets what is asked after each iteration whether to stop. */
  public MaximumLikelihood withCancellation(BooleanSupplier cancelled) {
    return with(rule.withCancellation(cancelled));
  }

  private MaximumLikelihood with(Stopping rule) {
    return new MaximumLikelihood(start, update, rule);
  }

  /**
   * Runs EM.
   *
   * @throws IllegalArgumentException as {@link Kalman#smooth} does, or if a matrix that must be
   *     held is not
   * @throws ArithmeticException if the data do not determine a matrix, or drive the innovation
   *     covariance to a singular one, where the likelihood has no maximum
   */
  public Learned fit(Panel panel) {
    Problem problem = start.problem(panel);
    update.check(problem);
    double readings = (double) panel.steps() * panel.series() - (double) panel.missing();
    List<Progress> trace = new ArrayList<>();
    Smoothed states = start.smooth(problem);
    while (true) {
      long began = System.nanoTime();
      Smoothed next = start.smooth(new Problem(update.apply(states), panel, problem.controls()));
      double seconds = (System.nanoTime() - began) / 1e9;
      Progress progress = new Progress(1, trace.size() + 1, next.logLikelihood(), seconds);
      trace.add(progress);
      rule.listener().accept(progress);
      double gain = next.logLikelihood() - states.logLikelihood();
      if (gain < -ROUNDING * (Math.abs(states.logLikelihood()) + readings)) {
        return new Learned(states, trace, StopReason.BOUND_FELL);
      }
      states = next;
      if (gain >= 0 && gain < rule.tolerance() * readings) {
        return new Learned(states, trace, StopReason.CONVERGED);
      }
      if (trace.size() >= rule.iterations()) {
        return new Learned(states, trace, StopReason.ITERATION_LIMIT);
      }
      if (rule.cancelled()) {
        return new Learned(states, trace, StopReason.CANCELLED);
      }
    }
  }
}
