package fastlssm.cli;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.cli.output.FillRules;
import fastlssm.cli.output.FitFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.data.Table;
import fastlssm.kernels.Execution;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm fill}. */
@Command(
    name = "fill",
    description = "Fills a table's gaps with a saved model. Series are matched by name.",
    footer = {"%nExample:", "  fastlssm fill stations.csv --model results/model.json --out filled"})
final class FillCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(names = "--model", required = true, paramLabel = "MODEL", description = "A model.json.")
  Path modelFile = Path.of("");

  @Mixin OutOption out = new OutOption();

  @Option(names = "--no-outliers", description = "Trust every reading.")
  boolean noOutliers;

  @Mixin FillOptions filling = new FillOptions();
  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  FillCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Execution execution = Execution.of(engine.backend, engine.threads);
    FillRules rules = filling.rules(false, noOutliers);
    FittedModel model = SavedFile.model(modelFile, noOutliers);
    Table table = reading.read(file, model, terminal);
    Estimates estimates = apply(model, table.panel(), execution, terminal);
    rules.notes(List.of(estimates)).forEach(terminal::note);
    try (OutputFolder folder =
        out.open(FitFiles.fillNames(rules), TableOptions.sources(List.of(file, modelFile)))) {
      terminal.stage("writing the results");
      FitFiles.writeFill(folder, model, estimates, table, rules);
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }

  /** Applies a saved model to a panel, and tells of outliers and of what the two do not share. */
  static Estimates apply(FittedModel model, Panel panel, Execution execution, Terminal terminal) {
    terminal.stage("applying the model");
    Estimates estimates = model.apply(panel, execution);
    estimates.warnings().forEach(terminal::warning);
    if (model.followsLocalClock() && panel.localClock().isEmpty()) {
      terminal.note("the model's cycles follow the local clock, so these times are taken as local");
    }
    return estimates;
  }
}
