package fastlssm.cli.output;

import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.cli.report.FitReport;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files of a fit. */
public final class FitFiles {
  /** Their names. */
  public static final List<String> NAMES =
      List.of("filled.csv", "sd.csv", "states.csv", "summary.json", "trace.csv", FitReport.NAME);

  private FitFiles() {}

  /** Starts writing them. */
  public static void write(OutputFolder folder, Fit fit, String timeName) {
    write(folder, fit, timeName, List.of());
  }

  /** Starts writing them, with notes for the report, such as how the input was read. */
  public static void write(OutputFolder folder, Fit fit, String timeName, List<String> notes) {
    folder.write(FitReport.NAME, out -> FitReport.of(fit, notes).writeTo(out));
    EstimateFiles.write(folder, fit.estimates(), timeName);
    folder.write("trace.csv", out -> trace(out, fit));
    folder.write("summary.json", out -> Json.write(out, summary(fit)));
  }

  private static void trace(OutputStream out, Fit fit) throws IOException {
    CsvBuffer csv = new CsvBuffer().raw("iteration,bound,seconds").endRow();
    for (Progress progress : fit.trace()) {
      csv.number(progress.iteration(), 0)
          .number(progress.bound(), CsvBuffer.EXACT)
          .number(progress.seconds(), 9)
          .endRow();
    }
    csv.drainTo(out);
  }

  private static Map<String, Object> summary(Fit fit) {
    Panel panel = fit.estimates().panel();
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("steps", panel.steps());
    summary.put("series", panel.series());
    summary.put("missing", panel.missing());
    summary.put("iterations", fit.trace().size());
    summary.put("bound", fit.bound());
    summary.put("stop", fit.stopReason());
    summary.put("dim", fit.model().latentDimension());
    summary.put("effective_dim", fit.model().effectiveDimension());
    summary.put("backend", fit.backend());
    summary.put("threads", fit.threads());
    summary.put("warnings", fit.warnings());
    return summary;
  }
}
