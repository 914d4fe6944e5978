package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.FillRules;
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

  @Mixin FillOptions filling = new FillOptions();

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  FitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StateSpaceModel model = options.model();
    FillRules rules = filling.rules(options.plain, options.noOutliers);
    WarmUp.beside(files, options.engine);
    List<Table> tables =
        files.stream().map(file -> reading.read(file, options.series.inputs, terminal)).toList();
    List<Panel> panels = tables.stream().map(Table::panel).toList();
    options.check(panels, terminal);
    try (OutputFolder folder =
        out.open(FitFiles.names(files.size(), rules), options.inputs(files))) {
      Fit fit = ModelOptions.fit(terminal, model, panels);
      terminal.stage("writing the results");
      FitFiles.write(folder, fit, tables, rules);
      rules.notes(fit.allEstimates()).forEach(terminal::note);
      KnownInputs.noteTrailing(panels.get(panels.size() - 1), model.inputs(), terminal);
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
