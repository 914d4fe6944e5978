package fastlssm.kernels;

import fastlssm.kernels.internal.plan.Plan;
import java.util.Objects;
import java.util.concurrent.Executor;

/**
 * What a job runs on. The calling thread always takes a share, and no work outlives a call but the
 * first warm-up of the SIMD code, which takes three seconds at most.
 *
 * @param backend the back end; one that is named and cannot load is an error
 * @param threads the most threads to use, the caller's among them
 * @param executor where the others come from
 */
public record Execution(Backend backend, int threads, Executor executor) {
  /** Checks the arguments. */
  public Execution {
    Objects.requireNonNull(backend, "backend");
    Objects.requireNonNull(executor, "executor");
    if (threads < 1) {
      throw new IllegalArgumentException(
          "the number of threads must be at least 1, not " + threads);
    }
  }

  /**
   * Returns an execution whose further threads are the library's shared daemon threads.
   *
   * @param backend the back end; one that is named and cannot load is an error
   * @param threads the most threads to use, at least 1, the caller's among them
   */
  public static Execution of(Backend backend, int threads) {
    return new Execution(backend, threads, Plan.SHARED);
  }
}
