package fastlssm.cli;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StateSpaceModel;
import fastlssm.cli.output.FillRules;
import fastlssm.cli.output.FitFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.data.Holdout;
import fastlssm.data.Table;
import fastlssm.data.Weather;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code fastlssm demo}. */
@Command(
    name = "demo",
    description = "Simulates 66 weather stations, hides cells, fits, and scores the filled gaps.",
    footer = {"%nExample:", "  fastlssm demo --out demo-results"})
final class DemoCommand implements Callable<Integer> {
  @Option(names = "--out", paramLabel = "DIR", description = "Also write the results here.")
  @Nullable Path out;

  private final Terminal terminal;

  DemoCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Holdout holdout = Holdout.of(Weather.simulate(Weather.STEPS, 1), 1);
    Panel panel = holdout.training();
    terminal.print(
        String.format(
            Locale.ROOT,
            "Panel:     %,d steps of %d simulated stations, %.0f%% missing or hidden",
            panel.steps(),
            panel.series(),
            100.0 * (double) panel.missing() / panel.steps() / panel.series()));
    long began = System.nanoTime();
    Fit fit = ModelOptions.fit(terminal, StateSpaceModel.withDefaults(), List.of(panel));
    double seconds = (System.nanoTime() - began) / 1e9;
    double[] times = fit.trace().stream().mapToDouble(Progress::seconds).sorted().toArray();
    terminal.print(
        String.format(
            Locale.ROOT,
            "Time:      %.1f s for %d iterations; the median one took %.0f ms",
            seconds,
            times.length,
            1e3 * times[times.length / 2]));
    terminal.print("Back end:  " + fit.backend().describe() + ", threads: " + fit.threads());
    terminal.print(
        "\nError on the hidden cells, in degrees:\n" + EvaluateCommand.table(holdout, fit));
    if (out != null) {
      try (OutputFolder folder =
          OutputFolder.open(out, FitFiles.names(1, FillRules.DEFAULT), List.of())) {
        FitFiles.write(
            folder, fit, List.of(new Table("time", panel, List.of())), FillRules.DEFAULT);
        folder.commit();
      }
      terminal.say("wrote " + out);
    }
    return 0;
  }
}
