package fastlssm.cli;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.cli.output.FitHistory;
import fastlssm.cli.output.ForecastFiles;
import fastlssm.cli.report.FitReport;
import fastlssm.cli.report.ForecastReport;
import fastlssm.cli.report.History;
import fastlssm.cli.report.Page;
import fastlssm.data.Note;
import fastlssm.data.Table;
import fastlssm.kernels.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm forecast}. */
@Command(
    name = "forecast",
    description = "Forecasts with a saved model, from where its data or a newer table end.",
    footer = {
      "%nExamples:",
      "  fastlssm forecast results/model.json --steps 144 --out tomorrow",
      "  fastlssm forecast results/model.json --from today.csv --steps 144 --out next"
    })
final class ForecastCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MODEL", description = "A model.json.")
  Path modelFile = Path.of("");

  @Option(names = "--steps", required = true, paramLabel = "H", description = "How far ahead.")
  int steps;

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description =
          "Forecast from the end of this table, or - for standard input, without refitting."
              + " Series are matched by name.")
  @Nullable Path from;

  @Option(
      names = "--inputs",
      paramLabel = "FILE",
      description =
          "A table with the known inputs at each step of the forecast, matched by time and name"
              + " (default: the rows of --from after its last reading).")
  @Nullable Path inputs;

  @Mixin IntervalOption interval = new IntervalOption();

  @Mixin OutOption out = new OutOption();

  @Option(names = "--no-outliers", description = "Trust every reading of --from.")
  boolean noOutliers;

  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  /** A forecast, its report, and the files that it was made from. */
  private record Outcome(Forecast forecast, Page report, List<Path> sources) {}

  ForecastCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    OptionalDouble probability = interval.probability();
    FittedModel model = SavedFile.model(modelFile, noOutliers);
    ForecastFiles.check(out.folder);
    if (inputs != null && model.inputs().isEmpty()) {
      throw new IllegalArgumentException("--inputs: the model was fitted without --inputs");
    }
    terminal.stage("forecasting");
    Outcome outcome = from == null ? fromFit(model) : fromTable(model, from);
    terminal.stage("writing the results");
    String report =
        ForecastFiles.write(
            out.folder, outcome.sources(), outcome.forecast(), probability, outcome.report());
    if (!report.equals(FitReport.NAME)) {
      terminal.note("the folder's " + FitReport.NAME + " is kept, and the forecast's is " + report);
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }

  private Outcome fromFit(FittedModel model) {
    if (noOutliers || (reading.given() && inputs == null)) {
      throw new IllegalArgumentException(
          "--no-outliers and the options for reading a table need --from FILE");
    }
    Forecast forecast =
        inputs == null ? withoutInputs(model) : model.forecast(steps, known(inputs));
    History history = FitHistory.beside(modelFile, forecast);
    return new Outcome(
        forecast, ForecastReport.of(forecast, history, List.of(), List.of()), sources());
  }

  private Outcome fromTable(FittedModel model, Path file) {
    Execution execution = Execution.of(engine.backend, engine.threads);
    Table table = reading.read(file, model, terminal);
    Panel past = KnownInputs.untilLastReading(table.panel(), model.inputs());
    Estimates estimates = FillCommand.apply(model, past, execution, terminal);
    Forecast forecast =
        estimates.forecast(
            steps, inputs == null || inputs.equals(file) ? table.panel() : known(inputs));
    String source = file.toString().equals("-") ? "standard input" : file.toString();
    Page report =
        ForecastReport.of(
            forecast,
            History.of(estimates, forecast, source),
            estimates.warnings(),
            table.notes().stream().map(Note::text).toList());
    return new Outcome(forecast, report, sources());
  }

  private Forecast withoutInputs(FittedModel model) {
    try {
      return model.forecast(steps);
    } catch (IllegalArgumentException e) {
      throw model.inputs().isEmpty() || steps < 1
          ? e
          : new IllegalArgumentException(e.getMessage() + "; give a table with --inputs FILE", e);
    }
  }

  private Panel known(Path file) {
    return reading.readWhole(file, terminal).panel();
  }

  private List<Path> sources() {
    return TableOptions.sources(
        Stream.of(from, inputs, modelFile).filter(Objects::nonNull).toList());
  }
}
