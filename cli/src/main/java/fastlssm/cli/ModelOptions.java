package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.Findings;
import fastlssm.data.internal.table.MatrixReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a variational fit, and the fit that they describe. */
final class ModelOptions {
  /** The most lines of assumptions that the terminal shows. */
  private static final int ASSUMPTIONS = 6;

  /** The clock that cycles follow, where the times have offsets from UTC. */
  enum Clock {
    AUTO,
    LOCAL,
    UTC
  }

  @Option(
      names = "--dim",
      paramLabel = "D",
      description =
          "Latent dimensions; unneeded ones are pruned (default: chosen on held-out readings).")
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
              + " (default: 1e-5, and up to 1e-3 on a large table).")
  @Nullable Double tolerance;

  @Option(names = "--seed", paramLabel = "S", description = "The random seed (default: 1).")
  long seed = 1;

  @Option(names = "--plain", description = "Exactly the paper's model, on the numbers as given.")
  boolean plain;

  @Option(names = "--no-outliers", description = "Trust every reading, as --plain does too.")
  boolean noOutliers;

  @Mixin SeriesOptions series = new SeriesOptions();

  @Option(
      names = "--residuals",
      paramLabel = "NAME",
      description = "The model of each series' residual: ${COMPLETION-CANDIDATES} (default: auto).")
  ResidualModel residuals = ResidualModel.AUTO;

  @Option(
      names = "--clock",
      paramLabel = "NAME",
      description =
          "What cycles follow where times have offsets: auto, local, utc (default: auto).")
  Clock clock = Clock.AUTO;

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

  @Option(names = "--no-cycles", description = "Do not look for cycles.")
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
      description =
          "Go on from a model.json, with its dimension, scaling and layers; or, in fit, from a"
              + " checkpoint.json, with its options.")
  @Nullable Path resume;

  @Mixin EngineOptions engine = new EngineOptions();

  /** Returns the model, or says which option is wrong. */
  StateSpaceModel model() {
    StateSpaceModel model = resume == null ? fresh() : resumed(SavedFile.model(resume, noOutliers));
    return (tolerance == null ? model : model.withTolerance(tolerance))
        .withRestarts(restarts)
        .withIterations(iterations)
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
    if (series.given() || residuals != ResidualModel.AUTO || clock != Clock.AUTO) {
      throw new IllegalArgumentException(
          "--resume keeps the model's choices; leave out --bounds, --transform, --angles,"
              + " --cumulative, --residuals and --clock");
    }
    StateSpaceModel model = StateSpaceModel.resuming(earlier);
    model =
        series.inputs.isEmpty() ? model : model.withInputs(series.inputs.toArray(String[]::new));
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
    if (plain && !series.inputs.isEmpty()) {
      throw new IllegalArgumentException("--plain is the paper's model, which has no --inputs");
    }
    if (plain && (series.assumes() || clock == Clock.LOCAL)) {
      throw new IllegalArgumentException(
          "--plain fits the numbers as given, so it cannot take --bounds, --transform, --angles,"
              + " --cumulative or --clock");
    }
    if ((plain || noResiduals) && residuals != ResidualModel.AUTO) {
      throw new IllegalArgumentException(
          (plain ? "--plain" : "--no-residuals") + " has no residual model for --residuals to set");
    }
    model = plain ? model : series.applyTo(model);
    model = noOutliers ? model.withOutliers(false) : model;
    model = clock == Clock.AUTO ? model : model.withLocalClock(clock == Clock.LOCAL);
    model =
        model
            .withResidualModel(residuals)
            .withCycles(!noCycles)
            .withPeriods(periods)
            .withInputs(series.inputs.toArray(String[]::new))
            .withStates(!noStates)
            .withResiduals(!noResiduals)
            .withCalibration(!noCalibration);
    return plain ? model.plain() : model;
  }

  /** Refuses, or warns of, an option that does not suit the data. */
  void check(List<Panel> panels, Terminal terminal) {
    series.check(panels);
    if (clock != Clock.AUTO && panels.stream().allMatch(panel -> panel.localClock().isEmpty())) {
      terminal.warning("--clock has no effect, as these times have no local clock beside UTC");
    }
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
      Sweeper sweeper = new Sweeper(panels);
      Consumer<String> stages = terminal::stage;
      fit =
          model.withProgress(bar).withStages(stages.andThen(stage -> sweeper.sweep())).fit(panels);
      sweeper.sweep();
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
    describe(terminal, fit, panels);
    return fit;
  }

  /** Tells what was chosen and assumed, and how well held-out readings were filled. */
  private static void describe(Terminal terminal, Fit fit, List<Panel> panels) {
    terminal.say(Findings.choices(fit.model(), panels));
    List<String> assumed = Findings.assumptions(fit.model());
    assumed.stream().limit(ASSUMPTIONS).forEach(line -> terminal.say("assumed of " + line));
    if (!assumed.isEmpty()) {
      terminal.note(
          (assumed.size() > ASSUMPTIONS ? "summary.json has the other assumptions; " : "")
              + "--bounds, --transform, --angles and --cumulative set what is assumed");
    }
    Findings.effects(fit.model()).forEach(terminal::say);
    if (!fit.heldOut().isEmpty()) {
      terminal.say("checked: " + Findings.heldOut(fit.heldOut()));
    }
  }
}
