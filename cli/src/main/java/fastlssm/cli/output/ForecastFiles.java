package fastlssm.cli.output;

import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.cli.report.ForecastReport;
import fastlssm.cli.report.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The files of a forecast. */
public final class ForecastFiles {
  private ForecastFiles() {}

  /** Refuses the folder of a fit or a fill, before any work is done. */
  public static void check(Path out) {
    if (Files.exists(out.resolve("filled.csv"))) {
      throw new IllegalArgumentException(
          "--out: "
              + out
              + " holds filled gaps, whose sd.csv a forecast would replace; choose another folder");
    }
  }

  /**
   * Writes the tables and the report, and returns the report's name.
   *
   * @param inputs files that must not be replaced
   * @param interval the probability between lower.csv and upper.csv, if they are wanted
   */
  public static String write(
      Path out, List<Path> inputs, Forecast forecast, OptionalDouble interval, Page report)
      throws IOException {
    Map<String, Panel.Cells> tables = new LinkedHashMap<>();
    tables.put("forecast.csv", forecast::mean);
    tables.put("sd.csv", forecast::standardDeviation);
    tables.put("signal-sd.csv", forecast::signalDeviation);
    interval.ifPresent(
        p -> {
          tables.put("lower.csv", (step, m) -> forecast.lower(step, m, p));
          tables.put("upper.csv", (step, m) -> forecast.upper(step, m, p));
        });
    String reportName = ForecastReport.nameIn(out);
    List<String> names = new ArrayList<>(tables.keySet());
    names.add(reportName);
    try (OutputFolder folder = OutputFolder.open(out, names, inputs)) {
      folder.write(reportName, report::writeTo);
      tables.forEach(
          (name, cells) -> {
            Panel panel = Panel.of(forecast.steps(), forecast.names(), cells);
            folder.write(name, TableWriter.of("time", panel.withTimeline(forecast.timeline())));
          });
      EstimateFiles.retireIntervals(folder, "");
      folder.commit();
    }
    return reportName;
  }
}
