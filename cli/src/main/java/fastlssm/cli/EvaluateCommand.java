package fastlssm.cli;

import fastlssm.StateSpaceModel;
import fastlssm.cli.data.Holdout;
import fastlssm.cli.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fastlssm evaluate}. */
@Command(
    name = "evaluate",
    description =
        "Hides a fifth of the cells and every tenth day, fits, and scores the filled gaps beside"
            + " linear interpolation.",
    footer = {"%nExample:", "  fastlssm evaluate stations.csv"})
final class EvaluateCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Mixin ModelOptions options = new ModelOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  EvaluateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StateSpaceModel model = options.model();
    WarmUp.beside(List.of(file), options.engine);
    Table table = reading.read(file, terminal);
    Holdout holdout = Holdout.of(table.panel(), options.seed);
    terminal.print(
        holdout.score(ModelOptions.fit(terminal, model, List.of(holdout.training())).estimates()));
    return 0;
  }
}
