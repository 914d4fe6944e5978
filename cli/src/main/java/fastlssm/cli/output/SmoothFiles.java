package fastlssm.cli.output;

import static fastlssm.cli.output.TableWriter.exact;

import fastlssm.Panel;
import fastlssm.internal.json.Json;
import fastlssm.kalman.Learned;
import fastlssm.kalman.Smoothed;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of {@code smooth}, all at full precision. */
public final class SmoothFiles {
  private SmoothFiles() {}

  /** Returns the names that it writes. */
  public static List<String> names(boolean learned) {
    return Stream.of(
            "states.csv", "states-sd.csv", "filled.csv", "sd.csv", "summary.json", "system.json")
        .limit(learned ? 6 : 5)
        .toList();
  }

  /** Starts writing the files. */
  public static void write(
      OutputFolder folder,
      Panel panel,
      Smoothed smoothed,
      @Nullable Learned learned,
      String timeName) {
    int d = smoothed.mean(0).length;
    List<String> states = TableWriter.stateNames(d);
    IntFunction<double[]> deviations =
        step -> {
          double[][] covariance = smoothed.covariance(step);
          double[] row = new double[d];
          Arrays.setAll(row, j -> Math.sqrt(covariance[j][j]));
          return row;
        };
    folder.write("states.csv", TableWriter.of(timeName, panel, states, exact(smoothed::mean)));
    folder.write("states-sd.csv", TableWriter.of(timeName, panel, states, exact(deviations)));
    folder.write("filled.csv", TableWriter.of(timeName, panel, smoothed::filled));
    folder.write("sd.csv", TableWriter.of(timeName, panel, smoothed::standardDeviation));
    Map<String, Object> summary = FitFiles.sizes(List.of(panel));
    summary.put("dim", d);
    summary.put("log_likelihood", smoothed.logLikelihood());
    summary.put("form", smoothed.form());
    summary.put("form_reason", smoothed.reason());
    summary.put("backend", smoothed.backend());
    summary.put("threads", smoothed.threads());
    if (learned != null) {
      summary.put("iterations", learned.trace().size());
      summary.put("stop", learned.stopReason());
      summary.put("parameters", learned.parameterCount());
      summary.put("aic", learned.aic());
      summary.put("bic", learned.bic());
      folder.write("system.json", learned.system()::write);
    }
    folder.write("summary.json", out -> Json.write(out, summary));
  }
}
