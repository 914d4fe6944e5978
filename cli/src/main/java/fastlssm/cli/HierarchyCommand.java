package fastlssm.cli;

import fastlssm.cli.output.HierarchyFiles;
import fastlssm.cli.output.HierarchyResult;
import fastlssm.cli.output.OutputFolder;
import fastlssm.data.Score;
import fastlssm.data.TableReader;
import fastlssm.data.internal.table.RegressionColumns;
import fastlssm.data.internal.table.RegressionReader;
import fastlssm.data.internal.table.RegressionTable;
import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalForecaster;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalModel;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.HierarchicalStates;
import fastlssm.hierarchy.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm hierarchy}. */
@Command(
    name = "hierarchy",
    description = "Forecasts many related series from covariates, each borrowing from the rest.",
    footer = {
      "%nExample:",
      "  fastlssm hierarchy sales.csv --series shop --time week --response sales \\",
      "      --covariates price,featured --intercept --train 80 --out results"
    })
final class HierarchyCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "A row for each series and time, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--response",
      required = true,
      paramLabel = "COL",
      description = "The column to forecast. A row without it gets a forecast too.")
  String response = "";

  @Option(
      names = "--covariates",
      paramLabel = "COL,...",
      description = "The columns that explain it.")
  List<String> covariates = new ArrayList<>();

  @Option(names = "--intercept", description = "Add a constant covariate.")
  boolean intercept;

  @Option(
      names = "--group",
      paramLabel = "COL,...",
      description = "Further levels, the smallest groups first, such as region,country.")
  List<String> groups = new ArrayList<>();

  @Option(
      names = "--train",
      paramLabel = "T",
      description =
          "Learn from the first T steps, and score the rest (default: all; 0 with --model).")
  @Nullable Integer train;

  @Mixin OutOption out = new OutOption();

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = "auto, exact, variational or factorial (default: auto).")
  Method method = Method.AUTO;

  @Option(names = "--no-memory", description = "Set A = 0 below the top.")
  boolean noMemory;

  @Option(
      names = "--shocks",
      negatable = true,
      description = "Add shocks that last one step (default: if the data show them).")
  @Nullable Boolean shocks;

  @Option(
      names = "--no-calibration",
      description = "Leave the parameters' error out of the intervals.")
  boolean noCalibration;

  @Option(names = "--no-outliers", description = "Trust every response.")
  boolean noOutliers;

  @Option(
      names = "--full-top",
      description = "Learn every entry of the top transition, as the paper does.")
  boolean fullTop;

  @Option(
      names = "--standardise",
      negatable = true,
      description = "Put all series on one scale (default: with --intercept).")
  @Nullable Boolean standardise;

  @Option(
      names = "--iterations",
      paramLabel = "K",
      description = "The most iterations of EM (default: 200).")
  @Nullable Integer iterations;

  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description = "The gain for each response below which EM stops (default: 1e-5).")
  @Nullable Double tolerance;

  @Option(
      names = "--model",
      paramLabel = "MODEL.json",
      description = "Forecast with saved parameters, and learn nothing.")
  @Nullable Path saved;

  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  HierarchyCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    HierarchicalModel model = model();
    HierarchicalParameters known =
        saved == null ? null : SavedFile.read(saved, HierarchicalParameters::read);
    reading.regression =
        new RegressionColumns(
            response,
            known != null && covariates.isEmpty() ? known.covariates() : covariates,
            groups);
    RegressionTable table = reading.open(file, terminal, RegressionReader::read);
    TableOptions.print(table.notes(), terminal);
    List<Path> inputs = TableOptions.sources(saved == null ? List.of(file) : List.of(file, saved));
    try (OutputFolder folder =
        out.open(
            known == null ? HierarchyFiles.FIT_NAMES : HierarchyFiles.FORECAST_NAMES, inputs)) {
      HierarchyResult result = run(model, table, known);
      result.warnings().forEach(terminal::warning);
      terminal.stage("writing the results");
      HierarchyFiles.write(folder, result);
      folder.commit();
      Score score = result.score();
      if (score.count() > 0) {
        terminal.say(
            String.format(
                Locale.ROOT,
                "%d one-step forecasts: mean squared error %.4g, %.1f%% within their 95%%"
                    + " intervals",
                score.count(),
                score.meanSquaredError(),
                100 * score.coverage()));
      }
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }

  private HierarchicalModel model() {
    if (!reading.value.isEmpty()
        || (reading.repeats != null && reading.repeats != TableReader.Repeats.ERROR)) {
      throw new IllegalArgumentException(
          "hierarchy takes --response in place of --value, and never merges --repeats");
    }
    if (saved != null
        && (noMemory
            || fullTop
            || shocks != null
            || standardise != null
            || iterations != null
            || tolerance != null)) {
      throw new IllegalArgumentException(
          "--model learns nothing; leave out the options that steer learning");
    }
    if (saved == null && covariates.isEmpty() && !intercept) {
      throw new IllegalArgumentException("give --covariates, --intercept or both");
    }
    HierarchicalModel model =
        HierarchicalModel.withDefaults()
            .withMethod(method)
            .withMemory(!noMemory)
            .withFullTop(fullTop)
            .withCalibration(!noCalibration)
            .withBackend(engine.backend)
            .withThreads(engine.threads)
            .withIterations(limit());
    model = noOutliers ? model.withOutliers(false) : model;
    model = shocks == null ? model : model.withShocks(shocks);
    model = tolerance == null ? model : model.withTolerance(tolerance);
    return standardise == null ? model : model.withStandardising(standardise);
  }

  private int limit() {
    return iterations == null ? 200 : iterations;
  }

  private HierarchyResult run(
      HierarchicalModel model, RegressionTable table, @Nullable HierarchicalParameters known) {
    HierarchicalData data = intercept ? table.data().withIntercept() : table.data();
    int steps = data.responses().steps();
    int first = train != null ? train : known == null ? steps : 0;
    int least = known == null ? 2 : 0;
    if (train != null && (first < least || first > steps)) {
      throw new IllegalArgumentException(
          "--train counts steps, at least %s; it is %s, and the table has %s"
              .formatted(least, first, steps));
    }
    HierarchicalFit fit = null;
    HierarchicalParameters parameters = known;
    if (parameters == null) {
      try (ProgressBar bar = new ProgressBar(terminal, limit())) {
        fit = model.withProgress(bar).fit(data.first(first));
      }
      parameters = fit.parameters();
      terminal.note(
          "%s inference on the %s back end: %s iterations, %s"
              .formatted(
                  fit.states().method(),
                  fit.states().backend(),
                  fit.trace().size(),
                  fit.stopReason()));
    }
    HierarchicalStates states =
        fit != null && first == steps ? fit.states() : model.smooth(parameters, data);
    HierarchicalForecaster forecaster = model.forecaster(parameters, data);
    HierarchicalForecasts forecasts = forecaster.follow(data);
    List<long[]> outliers =
        IntStream.range(0, data.responses().series()).mapToObj(forecaster::outliers).toList();
    return new HierarchyResult(table, first, fit, parameters, states, forecasts, outliers);
  }
}
