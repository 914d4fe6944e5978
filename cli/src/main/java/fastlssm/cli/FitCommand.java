package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.FitFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.table.Note;
import fastlssm.cli.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm fit}. */
@Command(
    name = "fit",
    description = "Fits a table of series, and fills its gaps.",
    footer = {"%nExample:", "  fastlssm fit stations.csv --out results"})
final class FitCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  Path out = Path.of("");

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StateSpaceModel model = options.model();
    WarmUp.beside(List.of(file), options.engine);
    Table table = reading.read(file, terminal);
    try (OutputFolder folder =
        OutputFolder.open(out, FitFiles.NAMES, options.inputs(List.of(file)))) {
      Fit fit = ModelOptions.fit(terminal, model, table.panel());
      FitFiles.write(
          folder, fit, table.timeName(), table.notes().stream().map(Note::text).toList());
      folder.commit();
    }
    terminal.say("wrote " + out);
    return 0;
  }
}
