package fastlssm.cli.output;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.cli.report.FitReport;
import fastlssm.data.Note;
import fastlssm.data.Table;
import fastlssm.internal.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The files of a fit, and of a fill. With several tables, the files of each are numbered from 1.
 */
public final class FitFiles {
  /** The names that a fill writes. */
  public static final List<String> FILL_NAMES =
      List.of("filled.csv", "sd.csv", "states.csv", FitReport.NAME, "summary.json");

  private FitFiles() {}

  /** Returns the names that a fit of so many tables writes. */
  public static List<String> names(int tables) {
    List<String> names = new ArrayList<>(List.of("summary.json", "trace.csv", "model.json"));
    for (int k = 0; k < tables; k++) {
      String suffix = suffix(k, tables);
      names.addAll(
          List.of(
              "filled" + suffix + ".csv",
              "sd" + suffix + ".csv",
              "states" + suffix + ".csv",
              "report" + suffix + ".html"));
    }
    return names;
  }

  private static String suffix(int table, int tables) {
    return tables == 1 ? "" : "-" + (table + 1);
  }

  /** Starts writing the files of a fit. */
  public static void write(OutputFolder folder, Fit fit, List<Table> tables) {
    for (int k = 0; k < tables.size(); k++) {
      Table table = tables.get(k);
      Estimates estimates = fit.allEstimates().get(k);
      String suffix = suffix(k, tables.size());
      folder.write(
          "report" + suffix + ".html",
          out -> FitReport.of(fit, estimates, notes(table)).writeTo(out));
      EstimateFiles.write(folder, estimates, table.timeName(), suffix);
    }
    folder.write("trace.csv", out -> trace(out, fit.trace()));
    folder.write("model.json", fit.model()::write);
    Map<String, Object> summary = summary(fit.model(), tables, fit.warnings());
    summary.put("iterations", fit.trace().size());
    summary.put("bound", fit.bound());
    summary.put("stop", fit.stopReason());
    summary.put("backend", fit.backend());
    summary.put("threads", fit.threads());
    folder.write("summary.json", out -> Json.write(out, summary));
  }

  /** Starts writing the files of a fill. */
  public static void writeFill(
      OutputFolder folder, FittedModel model, Estimates estimates, Table table) {
    folder.write(
        FitReport.NAME,
        out -> FitReport.of(model, estimates, estimates.warnings(), notes(table)).writeTo(out));
    EstimateFiles.write(folder, estimates, table.timeName(), "");
    folder.write(
        "summary.json",
        out -> Json.write(out, summary(model, List.of(table), estimates.warnings())));
  }

  private static List<String> notes(Table table) {
    return table.notes().stream().map(Note::text).toList();
  }

  static void trace(OutputStream out, List<Progress> trace) throws IOException {
    CsvBuffer csv = new CsvBuffer().raw("iteration,bound,seconds").endRow();
    for (Progress progress : trace) {
      csv.number(progress.iteration(), 0)
          .number(progress.bound(), CsvBuffer.EXACT)
          .number(progress.seconds(), 9)
          .endRow();
    }
    csv.drainTo(out);
  }

  private static Map<String, Object> summary(
      FittedModel model, List<Table> tables, List<String> warnings) {
    Map<String, Object> summary = sizes(tables.stream().map(Table::panel).toList());
    summary.put("sequences", tables.size());
    summary.put("dim", model.latentDimension());
    summary.put("effective_dim", model.effectiveDimension());
    summary.put("cycles", model.cycles());
    summary.put("warnings", warnings(tables.stream().flatMap(t -> t.notes().stream()), warnings));
    return summary;
  }

  /** Returns the fields with which every summary.json starts. */
  static Map<String, Object> sizes(List<Panel> panels) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("steps", panels.stream().mapToLong(Panel::steps).sum());
    summary.put("series", panels.stream().flatMap(p -> p.names().stream()).distinct().count());
    summary.put("missing", panels.stream().mapToLong(Panel::missing).sum());
    return summary;
  }

  /** Returns the reader's warnings, and then the model's. */
  static List<String> warnings(Stream<Note> notes, List<String> model) {
    return Stream.concat(notes.filter(Note::warning).map(Note::text), model.stream()).toList();
  }
}
