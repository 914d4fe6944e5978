package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.FitFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.data.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fastlssm fit}. */
@Command(
    name = "fit",
    description = "Fits a table of series, and fills its gaps.",
    footer = {"%nExample:", "  fastlssm fit stations.csv --out results"})
final class FitCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "The table, or - for standard input. Several are sequences of one model.")
  List<Path> files = new ArrayList<>();

  @Mixin OutOption out = new OutOption();

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StateSpaceModel model = options.model();
    WarmUp.beside(files, options.engine);
    List<Table> tables = files.stream().map(file -> reading.read(file, terminal)).toList();
    try (OutputFolder folder = out.open(FitFiles.names(files.size()), options.inputs(files))) {
      Fit fit = ModelOptions.fit(terminal, model, tables.stream().map(Table::panel).toList());
      FitFiles.write(folder, fit, tables);
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
