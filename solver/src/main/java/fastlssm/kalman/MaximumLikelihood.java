package fastlssm.kalman;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.internal.em.Stopping;
import fastlssm.internal.kalman.KalmanEm;
import fastlssm.internal.kalman.KalmanMStep;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Learns A, C, Q, R, m0 and P0 by EM. Intercepts and input matrices are taken as known. Immutable.
 */
public final class MaximumLikelihood {
  private final Kalman start;
  private final KalmanMStep update;
  private final Stopping rule;

  private MaximumLikelihood(Kalman start, KalmanMStep update, Stopping rule) {
    this.start = Objects.requireNonNull(start);
    this.update = update;
    this.rule = rule;
  }

  /**
   * Starts from an estimator's system, and uses its inputs, back end and threads.
   *
   * @param start holds the first guess of every matrix
   */
  public static MaximumLikelihood from(Kalman start) {
    Stopping rule = Stopping.after(200, 1e-7);
    return new MaximumLikelihood(start, new KalmanMStep(Set.of(), false), rule);
  }

  /**
   * Sets what keeps its starting value; by default nothing. A matrix that varies in time must be
   * held, and so must A if Q varies and C if R varies.
   *
   * @param held the parts not to learn
   */
  public MaximumLikelihood holding(Parameter... held) {
    Set<Parameter> set = Set.copyOf(Arrays.asList(held));
    return new MaximumLikelihood(start, new KalmanMStep(set, update.diagonal()), rule);
  }

  /**
   * Sets whether R stays diagonal, as it must then start. By default a full R is learned.
   *
   * @param diagonal true for noise that is independent between series
   */
  public MaximumLikelihood withDiagonalNoise(boolean diagonal) {
    return new MaximumLikelihood(start, new KalmanMStep(update.held(), diagonal), rule);
  }

  /**
   * Sets the most iterations; by default 200.
   *
   * @param iterations at least 1
   */
  public MaximumLikelihood withIterations(int iterations) {
    return with(rule.withIterations(iterations));
  }

  /**
   * Sets the gain for each reading below which EM has converged; by default 1e-7, and 0 never.
   *
   * @param tolerance in nats of log-likelihood for each reading; 0 or more
   */
  public MaximumLikelihood withTolerance(double tolerance) {
    return with(rule.withTolerance(tolerance));
  }

  /**
   * Sets who hears of each iteration.
   *
   * @param listener called on the fitting thread after each iteration
   */
  public MaximumLikelihood withProgress(Consumer<Progress> listener) {
    return with(rule.withListener(listener));
  }

  /**
   * Sets what is asked after each iteration whether to stop.
   *
   * @param cancelled returns true to stop, and keep the iterations so far
   */
  public MaximumLikelihood withCancellation(BooleanSupplier cancelled) {
    return with(rule.withCancellation(cancelled));
  }

  private MaximumLikelihood with(Stopping rule) {
    return new MaximumLikelihood(start, update, rule);
  }

  /**
   * Runs EM. A constant series is left out, and a start far from the data is first moved to them.
   *
   * @param panel y, N steps of M series
   * @throws IllegalArgumentException as {@link Kalman#smooth} does, or if a matrix that must be
   *     held is not
   * @throws ArithmeticException if the data do not determine a matrix, or drive the innovation
   *     covariance to a singular one, where the likelihood has no maximum
   */
  public Learned fit(Panel panel) {

    return new Learned(new KalmanEm(update, rule, start.execution).run(start.problem(panel)));
  }
}
