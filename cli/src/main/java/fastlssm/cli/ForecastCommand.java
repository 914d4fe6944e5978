package fastlssm.cli;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.output.TableWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fastlssm forecast}. */
@Command(
    name = "forecast",
    description = "Forecasts from where the data of a saved model end.",
    footer = {"%nExample:", "  fastlssm forecast results/model.json --steps 144 --out tomorrow"})
final class ForecastCommand implements Callable<Integer> {
  private static final List<String> NAMES = List.of("forecast.csv", "sd.csv", "signal-sd.csv");

  @Parameters(paramLabel = "MODEL", description = "A model.json.")
  Path modelFile = Path.of("");

  @Option(names = "--steps", required = true, paramLabel = "H", description = "How far ahead.")
  int steps;

  @Mixin OutOption out = new OutOption();

  private final Terminal terminal;

  ForecastCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Forecast forecast = SavedFile.read(modelFile, FittedModel::read).forecast(steps);
    if (Files.exists(out.folder.resolve("filled.csv"))) {
      throw new IllegalArgumentException(
          "--out: "
              + out.folder
              + " holds filled gaps, whose sd.csv a forecast would replace; choose another folder");
    }
    List<Panel.Cells> tables =
        List.of(forecast::mean, forecast::standardDeviation, forecast::signalDeviation);
    try (OutputFolder folder = out.open(NAMES, List.of(modelFile))) {
      for (int i = 0; i < tables.size(); i++) {
        Panel panel = Panel.of(steps, forecast.names(), tables.get(i));
        folder.write(NAMES.get(i), TableWriter.of("time", panel.withTimeline(forecast.timeline())));
      }
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
