package fastlssm.cli;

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

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  Path out = Path.of("");

  private final Terminal terminal;

  ForecastCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Forecast forecast = ModelOptions.load(modelFile).forecast(steps);
    if (Files.exists(out.resolve("filled.csv"))) {
      throw new IllegalArgumentException(
          "--out: "
              + out
              + " holds filled gaps, whose sd.csv a forecast would replace; choose another folder");
    }
    List<Panel.Cells> tables =
        List.of(forecast::mean, forecast::standardDeviation, forecast::signalDeviation);
    try (OutputFolder folder = OutputFolder.open(out, NAMES, List.of(modelFile))) {
      for (int i = 0; i < tables.size(); i++) {
        Panel.Cells cells = tables.get(i);
        folder.write(
            NAMES.get(i),
            stream ->
                TableWriter.write(
                    stream,
                    "time",
                    Panel.of(steps, forecast.names(), cells).withTimeline(forecast.timeline())));
      }
      folder.commit();
    }
    terminal.say("wrote " + out);
    return 0;
  }
}
