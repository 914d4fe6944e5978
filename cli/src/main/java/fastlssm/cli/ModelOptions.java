package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.data.internal.table.MatrixReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a variational fit, and the fit that they describe. */
final class ModelOptions {
  @Option(
      names = "--dim",
      paramLabel = "D",
      description = "Latent dimensions; unneeded ones are pruned (default: one a series, 3 to 10).")
  @Nullable Integer dimension;

  @Option(
      names = "--iterations",
      paramLabel = "K",
      description = "The most iterations (default: ${DEFAULT-VALUE}).")
  int iterations = StateSpaceModel.withDefaults().iterations();

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      description =
          "Stop when the bound gains less for each reading; 0 runs all K iterations"
              + " (default: ${DEFAULT-VALUE}).")
  double tolerance = StateSpaceModel.withDefaults().tolerance();

  @Option(names = "--seed", paramLabel = "S", description = "The random seed (default: 1).")
  long seed = 1;

  @Option(names = "--plain", description = "Exactly the paper's model, on the numbers as given.")
  boolean plain;

  @Option(
      names = "--restarts",
      paramLabel = "R",
      description = "Run R random starts, and keep the highest bound (default: 1).")
  int restarts = 1;

  @Option(
      names = "--period",
      paramLabel = "STEPS",
      split = ",",
      description = "Also fit a cycle of this many steps, such as 168 for a week of hours.")
  double[] periods = {};

  @Option(names = "--no-cycles", description = "Do not look for daily and annual cycles.")
  boolean noCycles;

  @Option(names = "--no-states", description = "Fit each series alone, with no latent states.")
  boolean noStates;

  @Option(names = "--no-residuals", description = "Do not smooth each series' residual.")
  boolean noResiduals;

  @Option(
      names = "--no-calibration",
      description = "Do not correct the error bars on held-out readings.")
  boolean noCalibration;

  @Option(
      names = "--no-rotation",
      description = "Leave out the rotation; convergence is far slower.")
  boolean noRotation;

  @Option(
      names = "--initial-loadings",
      paramLabel = "FILE",
      description = "Starting loadings: CSV with no header, a row for each series.")
  @Nullable Path initialLoadings;

  @Option(
      names = "--resume",
      paramLabel = "MODEL",
      description = "Go on from a model.json, with its dimension, scaling and layers.")
  @Nullable Path resume;

  @Mixin EngineOptions engine = new EngineOptions();

  /** Returns the model, or says which option is wrong. */
  StateSpaceModel model() {
    return (resume == null ? fresh() : resumed(SavedFile.read(resume, FittedModel::read)))
        .withRestarts(restarts)
        .withIterations(iterations)
        .withTolerance(tolerance)
        .withSeed(seed)
        .withRotation(!noRotation)
        .withThreads(engine.threads)
        .withBackend(engine.backend);
  }

  private StateSpaceModel resumed(FittedModel earlier) {
    boolean otherLayers =
        periods.length > 0 || noStates || ((plain || noCycles) && !earlier.cycles().isEmpty());
    if (otherLayers
        || initialLoadings != null
        || (dimension != null && dimension != earlier.latentDimension())) {
      throw new IllegalArgumentException(
          "--resume takes the dimension, the cycles and the start from the model; leave out the"
              + " options that set them");
    }
    StateSpaceModel model = StateSpaceModel.resuming(earlier);
    model = plain || noResiduals ? model.withResiduals(false) : model;
    return plain || noCalibration ? model.withCalibration(false) : model;
  }

  private StateSpaceModel fresh() {
    StateSpaceModel model =
        dimension == null
            ? StateSpaceModel.withDefaults()
            : StateSpaceModel.withLatentDimension(dimension);
    if (initialLoadings != null) {
      model = model.withInitialLoadings(SavedFile.read(initialLoadings, MatrixReader::read));
    }
    if (plain && periods.length > 0) {
      throw new IllegalArgumentException("--plain has no cycles, so it cannot take --period");
    }
    model =
        model
            .withCycles(!noCycles)
            .withPeriods(periods)
            .withStates(!noStates)
            .withResiduals(!noResiduals)
            .withCalibration(!noCalibration);
    return plain ? model.plain() : model;
  }

  /** Returns every file that a fit of these tables reads, so that no result replaces one. */
  List<Path> inputs(List<Path> tables) {
    return Stream.concat(
            TableOptions.sources(tables).stream(),
            Stream.of(initialLoadings, resume).filter(Objects::nonNull))
        .toList();
  }

  /** Fits with a progress bar, and tells how it went. */
  static Fit fit(Terminal terminal, StateSpaceModel model, List<Panel> panels) {
    long began = System.nanoTime();
    Fit fit;
    try (ProgressBar bar = new ProgressBar(terminal, model.iterations())) {
      fit = model.withProgress(bar).fit(panels);
    }
    fit.warnings().forEach(terminal::warning);
    terminal.say(
        String.format(
            Locale.ROOT,
            "fitted in %.1f s: %d iterations (%s), %d of %d dimensions in use, %s, %d thread%s",
            (System.nanoTime() - began) / 1e9,
            fit.trace().size(),
            fit.stopReason(),
            fit.model().effectiveDimension(),
            fit.model().latentDimension(),
            fit.backend().describe(),
            fit.threads(),
            fit.threads() == 1 ? "" : "s"));
    return fit;
  }
}
