package fastlssm.internal.em;

import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.concurrent.Executor;

/** The default {@link Execution} of every model, and the changes that their setters make to it. */
public final class Resources {
  /** The back end that suits the job, and a thread for each core. */
  public static final Execution DEFAULT =
      Execution.of(Backend.AUTO, Runtime.getRuntime().availableProcessors());

  private Resources() {}

  /** Returns the execution with another back end. */
  public static Execution withBackend(Execution execution, Backend backend) {
    return new Execution(backend, execution.threads(), execution.executor());
  }

  /** Returns the execution with another limit on threads. */
  public static Execution withThreads(Execution execution, int threads) {
    return new Execution(execution.backend(), threads, execution.executor());
  }

  /** Returns the execution with another source of threads. */
  public static Execution withExecutor(Execution execution, Executor executor) {
    return new Execution(execution.backend(), execution.threads(), executor);
  }
}
