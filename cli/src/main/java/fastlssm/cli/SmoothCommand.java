package fastlssm.cli;

import fastlssm.Panel;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.output.SmoothFiles;
import fastlssm.data.Table;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.Smoothed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm smooth}. */
@Command(
    name = "smooth",
    description = "Runs the Kalman smoother of a known system, and fills the gaps.",
    footer = {"%nExample:", "  fastlssm smooth track.csv --system system.json --out results"})
final class SmoothCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  Path file = Path.of("");

  @Option(
      names = "--system",
      required = true,
      paramLabel = "SYSTEM.json",
      description = "A, C, Q, R and P0 as arrays of rows, and m0. C has a row for each series.")
  Path systemFile = Path.of("");

  @Mixin OutOption out = new OutOption();

  @Mixin EngineOptions engine = new EngineOptions();

  @Mixin TableOptions reading = new TableOptions();

  private final Terminal terminal;

  SmoothCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    LinearSystem system = SystemFile.read(systemFile);
    Kalman kalman = Kalman.of(system).withBackend(engine.backend).withThreads(engine.threads);
    Table table = reading.readByPosition(file, terminal);
    Panel panel = table.panel();
    if (panel.series() != system.series()) {
      throw new IllegalArgumentException(
          "the table has %s series %s, but C in %s has %s rows; choose series with --columns"
              .formatted(panel.series(), panel.names(), systemFile, system.series()));
    }
    List<Path> inputs = TableOptions.sources(List.of(file, systemFile));
    try (OutputFolder folder = out.open(SmoothFiles.NAMES, inputs)) {
      terminal.stage("smoothing");
      Smoothed smoothed = kalman.smooth(panel);
      terminal.note(
          "%s form on the %s back end: %s"
              .formatted(smoothed.form(), smoothed.backend(), smoothed.reason()));
      terminal.stage("writing the results");
      SmoothFiles.write(folder, panel, smoothed, table.timeName());
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
