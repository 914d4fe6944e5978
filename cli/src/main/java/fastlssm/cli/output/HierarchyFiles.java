package fastlssm.cli.output;

import fastlssm.cli.report.FitReport;
import fastlssm.cli.report.HierarchyReport;
import fastlssm.data.Score;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalStates;
import fastlssm.internal.io.AtomicFile;
import fastlssm.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The files of {@code hierarchy}. */
public final class HierarchyFiles {
  /** The names that a run with saved parameters writes. */
  public static final List<String> FORECAST_NAMES =
      List.of("predictions.csv", "sd.csv", "states.csv", FitReport.NAME, "summary.json");

  /** The names that a fit writes. */
  public static final List<String> FIT_NAMES =
      Stream.concat(FORECAST_NAMES.stream(), Stream.of("model.json", "trace.csv")).toList();

  private HierarchyFiles() {}

  /** Starts writing the files. */
  public static void write(OutputFolder folder, HierarchyResult result) {
    String time = result.table().timeName();
    folder.write("states.csv", states(result));
    folder.write(FitReport.NAME, out -> HierarchyReport.of(result).writeTo(out));
    folder.write("predictions.csv", TableWriter.of(time, result.forecasts().means()));
    folder.write("sd.csv", TableWriter.of(time, result.forecasts().standardDeviations()));
    folder.write("summary.json", out -> Json.write(out, summary(result)));
    if (result.fit() != null) {
      folder.write("model.json", result.parameters()::write);
      folder.write("trace.csv", out -> FitFiles.trace(out, result.trace()));
    }
  }

  private static AtomicFile.Content states(HierarchyResult result) {
    HierarchicalStates states = result.states();
    List<String> names =
        IntStream.range(0, states.levels())
            .mapToObj(result::stateNames)
            .flatMap(List::stream)
            .toList();
    TableWriter.Row row =
        (step, csv) -> {
          for (int level = 0; level < states.levels(); level++) {
            for (int node = 0; node < states.names(level).size(); node++) {
              for (double value : states.mean(level, node, step)) {
                csv.number(value, CsvBuffer.EXACT);
              }
            }
          }
        };
    return TableWriter.of(result.table().timeName(), result.responses(), names, row);
  }

  private static Map<String, Object> summary(HierarchyResult result) {
    Map<String, Object> summary = FitFiles.sizes(List.of(result.responses()));
    summary.put("train", result.train());
    summary.put("levels", result.states().levels());
    summary.put("coefficients", result.parameters().coefficients());
    summary.put("standardised", result.parameters().standardised());
    summary.put("shocks", !result.parameters().shocks().isEmpty());
    summary.put("method", result.states().method());
    HierarchicalFit fit = result.fit();
    if (fit != null) {
      summary.put("iterations", fit.trace().size());
      summary.put("bound", fit.states().logLikelihood());
      summary.put("stop", fit.stopReason());
    }
    HierarchicalStates longest = fit == null ? result.states() : fit.states();
    summary.put("backend", longest.backend());
    summary.put("threads", longest.threads());
    Score score = result.score();
    summary.put("forecasts", score.count());
    summary.put("forecast_mse", score.meanSquaredError());
    summary.put("forecast_coverage", score.coverage());
    summary.put("warnings", FitFiles.warnings(result.table().notes().stream(), result.warnings()));
    return summary;
  }
}
