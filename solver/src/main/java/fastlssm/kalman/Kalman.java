package fastlssm.kalman;

import fastlssm.Panel;
import fastlssm.internal.em.Resources;
import fastlssm.internal.kalman.FilterHistory;
import fastlssm.internal.kalman.KalmanPosterior;
import fastlssm.internal.kalman.KalmanProblem;
import fastlssm.internal.kalman.RowMatrices;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Filters and smooths whole panels with a known system. Immutable and thread-safe. */
public final class Kalman {
  private final LinearSystem system;
  private final double[][] inputs;
  final Execution execution;

  private Kalman(LinearSystem system, double[][] inputs, Execution execution) {
    this.system = Objects.requireNonNull(system);
    this.inputs = inputs;
    this.execution = execution;
  }

  /**
   * Returns the estimator for a system, with an automatic back end and a thread for each core.
   *
   * @param system the matrices, with D states, M series and K inputs
   */
  public static Kalman of(LinearSystem system) {

    return new Kalman(system, new double[0][], Resources.DEFAULT);
  }

  /**
   * Sets the known inputs.
   *
   * @param inputs u, N × K, as {@code inputs[step][k]}, without gaps
   */
  public Kalman withInputs(double[][] inputs) {
    double[][] copy = RowMatrices.checked("the inputs", inputs, inputs.length, system.inputs());
    return new Kalman(system, copy, execution);
  }

  /**
   * Sets the smoother's back end. {@code VECTOR} and {@code NATIVE} run only {@link
   * Smoothed.Form#INFORMATION}, and smoothing fails if the system does not allow that form.
   *
   * @param backend where the arithmetic runs; by default {@code AUTO}
   */
  public Kalman withBackend(Backend backend) {
    return new Kalman(system, inputs, Resources.withBackend(execution, backend));
  }

  /**
   * Sets the most threads that the smoother uses.
   *
   * @param threads at least 1; by default one for each core
   */
  public Kalman withThreads(int threads) {
    return new Kalman(system, inputs, Resources.withThreads(execution, threads));
  }

  /**
   * Sets what runs the work of all threads but the caller's.
   *
   * @param executor it must run each task that it is given
   */
  public Kalman withExecutor(Executor executor) {
    return new Kalman(system, inputs, Resources.withExecutor(execution, executor));
  }

  /**
   * Runs the filter, in square-root form on the calling thread.
   *
   * @param panel y, N steps of M series, with NaN for a gap
   * @throws IllegalArgumentException if the panel or the inputs do not match the system
   * @throws ArithmeticException if a reading without noise differs from the value that the system
   *     makes certain, or a state overflows
   */
  public Filtered filter(Panel panel) {
    return new Filtered(new FilterHistory(problem(panel)));
  }

  /**
   * Runs the smoother.
   *
   * @param panel y, N steps of M series, with NaN for a gap
   * @throws IllegalArgumentException if the panel or the inputs do not match the system, or the
   *     back end that was set cannot serve it
   * @throws ArithmeticException if a reading without noise differs from the value that the system
   *     makes certain, or a state overflows
   */
  public Smoothed smooth(Panel panel) {
    return new Smoothed(KalmanPosterior.of(problem(panel), execution));
  }

  KalmanProblem problem(Panel panel) {
    return new KalmanProblem(system.parameters, panel, inputs);
  }
}
