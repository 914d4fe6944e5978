package fastlssm.kalman;

import fastlssm.Panel;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Filters and smooths whole panels with a known system. Immutable and thread-safe. */
public final class Kalman {
  /** From this many steps the block-tridiagonal form is tried first. */
  private static final int LONG_RUN = 10_000;

  final LinearSystem system;
  private final double[][] inputs;
  private final Execution execution;

  private Kalman(LinearSystem system, double[][] inputs, Execution execution) {
    this.system = Objects.requireNonNull(system);
    this.inputs = inputs;
    this.execution = execution;
  }

  /** Returns the estimator for a system, with an automatic back end and a thread for each core. */
  public static Kalman of(LinearSystem system) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new Kalman(system, new double[0][], Execution.of(Backend.AUTO, cores));
  }

  /** Sets the known inputs u, as {@code inputs[step][k]}: a row for each step, without gaps. */
  public Kalman withInputs(double[][] inputs) {
    double[][] copy = Rows.checked("the inputs", inputs, inputs.length, system.inputs());
    return new Kalman(system, copy, execution);
  }

  /**
   * Sets the smoother's back end. {@code VECTOR} and {@code NATIVE} run only {@link
   * Smoothed.Form#INFORMATION}, and smoothing fails if the system does not allow that form.
   */
  public Kalman withBackend(Backend backend) {
    return new Kalman(
        system, inputs, new Execution(backend, execution.threads(), execution.executor()));
  }

  /** Sets the most threads that the smoother uses. */
  public Kalman withThreads(int threads) {
    return new Kalman(
        system, inputs, new Execution(execution.backend(), threads, execution.executor()));
  }

  /** Sets what runs the work of all threads but the caller's. */
  public Kalman withExecutor(Executor executor) {
    return new Kalman(
        system, inputs, new Execution(execution.backend(), execution.threads(), executor));
  }

  /**
   * Runs the filter, in square-root form on the calling thread.
   *
   * @throws IllegalArgumentException if the panel or the inputs do not match the system
   * @throws ArithmeticException if an innovation covariance is singular, or a state overflows
   */
  public Filtered filter(Panel panel) {
    return new Filtered(problem(panel));
  }

  /**
   * Runs the smoother.
   *
   * @throws IllegalArgumentException if the panel or the inputs do not match the system, or the
   *     back end that was set cannot serve it
   * @throws ArithmeticException if an innovation covariance is singular, or a state overflows
   */
  public Smoothed smooth(Panel panel) {
    return smooth(problem(panel));
  }

  Problem problem(Panel panel) {
    return new Problem(system, panel, inputs);
  }

  Smoothed smooth(Problem problem) {
    Backend backend = execution.backend();
    boolean forced = backend == Backend.VECTOR || backend == Backend.NATIVE;
    String reason = "the run has fewer than " + LONG_RUN + " steps";
    if (forced || problem.steps() >= LONG_RUN) {
      Planner.Job job = new Planner.Job(problem.steps(), system.states(), 0, Planner.UNBOUNDED);
      Plan plan = Planner.plan(execution, job);
      try {
        return new Smoothed(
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
              "the "
                  + backend
                  + " back end cannot smooth this system, because "
                  + reason
                  + "; use auto or scalar",
              e);
        }
      }
    }
    Posterior posterior = SquareRootSmoother.smooth(problem);
    return new Smoothed(problem, posterior, Smoothed.Form.SQUARE_ROOT, reason, Backend.SCALAR, 1);
  }
}
