package fastlssm.cli;

import fastlssm.kernels.Backend;
import picocli.CommandLine.Option;

/** The options that say what does the arithmetic. */
final class EngineOptions {
  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "The most threads to use (default: one for each core).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto, vector, native or scalar (default: auto).")
  Backend backend = Backend.AUTO;
}
