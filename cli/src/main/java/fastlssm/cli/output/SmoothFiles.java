package fastlssm.cli.output;

import fastlssm.Panel;
import fastlssm.internal.io.AtomicFile;
import fastlssm.internal.json.Json;
import fastlssm.kalman.Smoothed;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The files of {@code smooth}, all at full precision. */
public final class SmoothFiles {
  /** Their names. */
  public static final List<String> NAMES =
      List.of("states.csv", "states-sd.csv", "filled.csv", "sd.csv", "summary.json");

  private SmoothFiles() {}

  /** Starts writing them. */
  public static void write(OutputFolder folder, Panel panel, Smoothed smoothed, String timeName) {
    int d = smoothed.mean(0).length;
    List<String> states = IntStream.rangeClosed(1, d).mapToObj(j -> "x" + j).toList();
    IntFunction<double[]> deviations =
        step -> {
          double[][] covariance = smoothed.covariance(step);
          double[] row = new double[d];
          Arrays.setAll(row, j -> Math.sqrt(covariance[j][j]));
          return row;
        };
    folder.write("states.csv", table(panel, timeName, states, smoothed::mean));
    folder.write("states-sd.csv", table(panel, timeName, states, deviations));
    folder.write("filled.csv", cells(panel, timeName, smoothed::filled));
    folder.write("sd.csv", cells(panel, timeName, smoothed::standardDeviation));
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("steps", panel.steps());
    summary.put("series", panel.series());
    summary.put("missing", panel.missing());
    summary.put("dim", d);
    summary.put("log_likelihood", smoothed.logLikelihood());
    summary.put("form", smoothed.form());
    summary.put("form_reason", smoothed.reason());
    summary.put("backend", smoothed.backend());
    summary.put("threads", smoothed.threads());
    folder.write("summary.json", out -> Json.write(out, summary));
  }

  private static AtomicFile.Content cells(Panel panel, String timeName, Panel.Cells cells) {
    IntFunction<double[]> rows =
        step -> {
          double[] row = new double[panel.series()];
          Arrays.setAll(row, m -> cells.at(step, m));
          return row;
        };
    return table(panel, timeName, panel.names(), rows);
  }

  private static AtomicFile.Content table(
      Panel panel, String timeName, List<String> names, IntFunction<double[]> rows) {
    TableWriter.Row row =
        (step, csv) -> {
          for (double value : rows.apply(step)) {
            csv.number(value, CsvBuffer.EXACT);
          }
        };
    return out -> TableWriter.write(out, timeName, panel.timeline(), panel.steps(), names, row);
  }
}
