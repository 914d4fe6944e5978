package fastlssm.cli;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.cli.output.EstimateFiles;
import fastlssm.cli.output.OutputFolder;
import fastlssm.cli.output.TableWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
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
  @Parameters(paramLabel = "MODEL", description = "A model.json.")
  Path modelFile = Path.of("");

  @Option(names = "--steps", required = true, paramLabel = "H", description = "How far ahead.")
  int steps;

  @Mixin IntervalOption interval = new IntervalOption();

  @Mixin OutOption out = new OutOption();

  private final Terminal terminal;

  ForecastCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    OptionalDouble probability = interval.probability();
    Forecast forecast = SavedFile.read(modelFile, FittedModel::read).forecast(steps);
    if (Files.exists(out.folder.resolve("filled.csv"))) {
      throw new IllegalArgumentException(
          "--out: "
              + out.folder
              + " holds filled gaps, whose sd.csv a forecast would replace; choose another folder");
    }
    Map<String, Panel.Cells> tables = new LinkedHashMap<>();
    tables.put("forecast.csv", forecast::mean);
    tables.put("sd.csv", forecast::standardDeviation);
    tables.put("signal-sd.csv", forecast::signalDeviation);
    probability.ifPresent(
        p -> {
          tables.put("lower.csv", (step, m) -> forecast.lower(step, m, p));
          tables.put("upper.csv", (step, m) -> forecast.upper(step, m, p));
        });
    try (OutputFolder folder = out.open(List.copyOf(tables.keySet()), List.of(modelFile))) {
      tables.forEach(
          (name, cells) -> {
            Panel panel = Panel.of(steps, forecast.names(), cells);
            folder.write(name, TableWriter.of("time", panel.withTimeline(forecast.timeline())));
          });
      EstimateFiles.retireOptional(folder, "");
      folder.commit();
    }
    terminal.say("wrote " + out.folder);
    return 0;
  }
}
