package fastlssm.cli;

import fastlssm.Estimates;
import fastlssm.FittedModel;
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

  @Mixin EngineOptions engine = new EngineOptions();
  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  FillCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Execution execution = Execution.of(engine.backend, engine.threads);
    FittedModel model = SavedFile.read(modelFile, FittedModel::read);
    Table table = reading.read(file, terminal);
    Estimates estimates = model.apply(table.panel(), execution);
    estimates.warnings().forEach(terminal::warning);
    try (OutputFolder folder =
        out.open(FitFiles.FILL_NAMES, TableOptions.sources(List.of(file, modelFile)))) {
      FitFiles.writeFill(folder, model, estimates, table);
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
