package fastlssm.cli.output;

import fastlssm.cli.report.FitReport;
import fastlssm.cli.report.HierarchyReport;
import fastlssm.data.Note;
import fastlssm.data.Score;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalStates;
import fastlssm.internal.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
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

  /** Starts writing them. */
  public static void write(OutputFolder folder, HierarchyResult result) {
    String time = result.table().timeName();
    folder.write("states.csv", out -> states(out, result));
    folder.write(FitReport.NAME, out -> HierarchyReport.of(result).writeTo(out));
    folder.write(
        "predictions.csv", out -> TableWriter.write(out, time, result.forecasts().means()));
    folder.write(
        "sd.csv", out -> TableWriter.write(out, time, result.forecasts().standardDeviations()));
    folder.write("summary.json", out -> Json.write(out, summary(result)));
    if (result.fit() != null) {
      folder.write("model.json", result.parameters()::write);
      folder.write("trace.csv", out -> FitFiles.trace(out, result.trace()));
    }
  }

  private static void states(OutputStream out, HierarchyResult result) throws IOException {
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
    TableWriter.write(
        out, result.table().timeName(), result.responses().timeline(), states.steps(), names, row);
  }

  private static Map<String, Object> summary(HierarchyResult result) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("steps", result.responses().steps());
    summary.put("series", result.responses().series());
    summary.put("missing", result.responses().missing());
    summary.put("train", result.train());
    summary.put("levels", result.states().levels());
    summary.put("coefficients", result.parameters().coefficients());
    summary.put("standardised", result.parameters().standardised());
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
    summary.put(
        "warnings",
        Stream.concat(
                result.table().notes().stream().filter(Note::warning).map(Note::text),
                result.warnings().stream())
            .toList());
    return summary;
  }
}
