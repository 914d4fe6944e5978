package fastlssm.cli;

import fastlssm.StateSpaceModel;
import fastlssm.data.Artificial;
import fastlssm.kernels.Backend;
import fastlssm.kernels.BackendUnavailableException;
import java.nio.file.Path;
import java.util.List;

/**
 * Gets the SIMD code compiled while a large table is being read. Reading keeps one core busy for
 * about as long as the compiler needs the other.
 */
final class WarmUp {
  /** A smaller file is read too soon, and may not be fitted on the SIMD path at all. */
  private static final long BYTES = 2_000_000;

  private WarmUp() {}

  /** Starts a small fit in the background, if the files and the options call for it. */
  static void beside(List<Path> files, EngineOptions engine) {
    long bytes = files.stream().mapToLong(file -> file.toFile().length()).sum();
    boolean simd = engine.backend == Backend.AUTO || engine.backend == Backend.VECTOR;
    if (bytes >= BYTES && simd && engine.threads > 1) {
      Thread thread = new Thread(WarmUp::fit, "fastlssm-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void fit() {
    try {
      StateSpaceModel.withLatentDimension(10)
          .plain()
          .withBackend(Backend.VECTOR)
          .withThreads(2)
          .withIterations(12)
          .fit(Artificial.simulate(1500, 1));
    } catch (BackendUnavailableException e) {
      // The real fit meets the same obstacle, and reports it.
    }
  }
}
