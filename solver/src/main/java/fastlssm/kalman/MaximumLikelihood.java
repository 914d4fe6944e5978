package fastlssm.kalman;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.internal.em.Stopping;
import fastlssm.internal.kalman.KalmanEm;
import fastlssm.internal.kalman.KalmanProblem;
import fastlssm.internal.kalman.Unknowns;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Learns a system by EM: by default A, C, Q, R, m0 and P0. Immutable. */
public final class MaximumLikelihood {
  private final Kalman start;
  private final Unknowns unknowns;
  private final Stopping rule;

  private MaximumLikelihood(Kalman start, Unknowns unknowns, Stopping rule) {
    this.start = Objects.requireNonNull(start);
    this.unknowns = unknowns;
    this.rule = rule;
  }

  /**
   * Starts from an estimator's system, and uses its inputs, back end and threads.
   *
   * @param start holds the first guess of every matrix
   */
  public static MaximumLikelihood from(Kalman start) {
    Stopping rule = Stopping.after(200, 1e-7);
    return new MaximumLikelihood(start, Unknowns.DEFAULT, rule);
  }

  /**
   * Sets what keeps its starting value; by default nothing. A matrix that varies in time must be
   * held, and so must A if Q varies and C if R varies.
   *
   * @param held the parts not to learn
   */
  public MaximumLikelihood holding(Parameter... held) {
    Set<Parameter> set = Set.copyOf(Arrays.asList(held));
    return with(new Unknowns(unknowns.wanted(), set, unknowns.entries(), unknowns.diagonal()));
  }

  /**
   * Sets what is learned, unless it is held. Intercepts and input matrices are learned only if they
   * are named here.
   *
   * @param parts by default A, C, Q, R, m0 and P0
   */
  public MaximumLikelihood learning(Parameter... parts) {
    Set<Parameter> set = Set.copyOf(Arrays.asList(parts));
    return with(new Unknowns(set, unknowns.held(), unknowns.entries(), unknowns.diagonal()));
  }

  /**
   * Holds one more entry at its starting value. In a covariance, its mirror image is held too.
   *
   * @param part the matrix or vector
   * @param row from 0
   * @param column from 0; for a vector, 0
   */
  public MaximumLikelihood holdingEntry(Parameter part, int row, int column) {
    Set<Unknowns.Entry> entries = new HashSet<>(unknowns.entries());
    entries.add(new Unknowns.Entry(Objects.requireNonNull(part), row, column));
    return with(new Unknowns(unknowns.wanted(), unknowns.held(), entries, unknowns.diagonal()));
  }

  /**
   * Sets whether R stays diagonal, as it must then start. By default a full R is learned.
   *
   * @param diagonal true for noise that is independent between series
   */
  public MaximumLikelihood withDiagonalNoise(boolean diagonal) {
    return with(new Unknowns(unknowns.wanted(), unknowns.held(), unknowns.entries(), diagonal));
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
    return new MaximumLikelihood(start, unknowns, rule);
  }

  private MaximumLikelihood with(Unknowns unknowns) {
    return new MaximumLikelihood(start, unknowns, rule);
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
    return fit(List.of(panel));
  }

  /**
   * Runs EM on independent sequences of one system, each of which starts from m0 and P0.
   *
   * @param panels of any lengths, with the series in the same order; the estimator's inputs serve
   *     each
   */
  public Learned fit(List<Panel> panels) {
    return run(panels.stream().map(start::problem).toList());
  }

  /**
   * Runs EM on independent sequences that have inputs of their own.
   *
   * @param panels of any lengths, with the series in the same order
   * @param inputs u for each panel, as {@code inputs[step][k]}
   */
  public Learned fit(List<Panel> panels, List<double[][]> inputs) {
    if (inputs.size() != panels.size()) {
      throw new IllegalArgumentException(
          "there are " + panels.size() + " panels, but inputs for " + inputs.size());
    }
    return run(
        IntStream.range(0, panels.size())
            .mapToObj(s -> start.withInputs(inputs.get(s)).problem(panels.get(s)))
            .toList());
  }

  private Learned run(List<KalmanProblem> problems) {
    if (problems.isEmpty()) {
      throw new IllegalArgumentException("EM needs at least one panel");
    }
    return new Learned(new KalmanEm(unknowns, rule, start.execution).run(problems));
  }
}
