package fastlssm.spark.internal;

import fastlssm.StateSpaceModel;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.io.Serializable;
import java.util.Objects;

/** What a task runs on: the part of an {@link Execution} that can be sent to an executor. */
public record TaskResources(Backend backend, int threads) implements Serializable {
  public TaskResources {
    Objects.requireNonNull(backend, "backend");
    if (threads < 1) {
      throw new IllegalArgumentException(
          "the number of threads must be at least 1, not " + threads);
    }
  }

  Execution execution() {
    return Execution.of(backend, threads);
  }

  StateSpaceModel configure(StateSpaceModel model) {
    return (backend == Backend.AUTO ? model : model.withBackend(backend)).withThreads(threads);
  }
}
