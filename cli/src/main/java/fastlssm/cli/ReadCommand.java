package fastlssm.cli;

import fastlssm.cli.output.TableWriter;
import fastlssm.data.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fastlssm read}. */
@Command(
    name = "read",
    description = "Prints a table as it is understood, as clean wide CSV.",
    footer = {"%nExample:", "  fastlssm read export.txt > clean.csv"})
final class ReadCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  ReadCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Table table = reading.read(file, terminal);
    TableWriter.of(table.timeName(), table.panel()).writeTo(terminal.out());
    return 0;
  }
}
