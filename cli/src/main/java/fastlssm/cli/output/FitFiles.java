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
import java.io.ByteArrayOutputStream;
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
  private FitFiles() {}

  /** Returns the names that a fill writes. */
  public static List<String> fillNames(FillRules rules) {
    List<String> names = new ArrayList<>(EstimateFiles.names(rules, ""));
    names.addAll(List.of(FitReport.NAME, "summary.json"));
    return names;
  }

  /** Returns the names that a fit of so many tables writes. */
  public static List<String> names(int tables, FillRules rules) {
    List<String> names = new ArrayList<>(List.of("summary.json", "trace.csv", "model.json"));
    for (int k = 0; k < tables; k++) {
      names.addAll(EstimateFiles.names(rules, suffix(k, tables)));
      names.add("report" + suffix(k, tables) + ".html");
    }
    return names;
  }

  /** Returns what follows the stem in the names of one table's files. */
  static String suffix(int table, int tables) {
    return tables == 1 ? "" : "-" + (table + 1);
  }

  /** Starts writing the files of a fit. */
  public static void write(OutputFolder folder, Fit fit, List<Table> tables, FillRules rules)
      throws IOException {
    for (int k = 0; k < tables.size(); k++) {
      Table table = tables.get(k);
      Estimates estimates = fit.allEstimates().get(k);
      String suffix = suffix(k, tables.size());
      folder.write(
          "report" + suffix + ".html",
          out ->
              FitReport.of(fit, rules.applyTo(estimates), notes(table, estimates, rules))
                  .writeTo(out));
      EstimateFiles.write(folder, estimates, rules, table.timeName(), suffix);
    }
    folder.write("trace.csv", out -> trace(out, fit.trace()));
    ByteArrayOutputStream model = new ByteArrayOutputStream();
    fit.model().write(model);
    folder.write("model.json", model::writeTo);
    Map<String, Object> summary =
        summary(fit.model(), tables, fit.allEstimates(), rules, fit.warnings());
    summary.put("iterations", fit.trace().size());
    summary.put("bound", fit.bound());
    summary.put("stop", fit.stopReason());
    summary.put("backend", fit.backend());
    summary.put("threads", fit.threads());
    if (!fit.heldOut().isEmpty()) {
      summary.put("held_out", Findings.heldOutFields(fit.heldOut()));
    }
    summary.put(FitHistory.DIGEST, FitHistory.digest(model.toByteArray()));
    folder.write("summary.json", out -> Json.write(out, summary));
  }

  /** Starts writing the files of a fill. */
  public static void writeFill(
      OutputFolder folder, FittedModel model, Estimates estimates, Table table, FillRules rules) {
    List<String> warnings = estimates.warnings();
    folder.write(
        FitReport.NAME,
        out ->
            FitReport.of(model, rules.applyTo(estimates), warnings, notes(table, estimates, rules))
                .writeTo(out));
    EstimateFiles.write(folder, estimates, rules, table.timeName(), "");
    folder.write(
        "summary.json",
        out ->
            Json.write(out, summary(model, List.of(table), List.of(estimates), rules, warnings)));
  }

  private static List<String> notes(Table table, Estimates estimates, FillRules rules) {
    return Stream.concat(
            table.notes().stream().map(Note::text), rules.notes(List.of(estimates)).stream())
        .toList();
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
      FittedModel model,
      List<Table> tables,
      List<Estimates> estimates,
      FillRules rules,
      List<String> warnings) {
    List<Panel> panels = tables.stream().map(Table::panel).toList();
    Map<String, Object> summary = sizes(panels);
    summary.put("sequences", tables.size());
    summary.put("dim", model.latentDimension());
    summary.put("effective_dim", model.effectiveDimension());
    summary.put("cycles", model.cycles());
    summary.put("warnings", warnings(tables.stream().flatMap(t -> t.notes().stream()), warnings));
    summary.put("transform", model.transform());
    summary.put("residuals", Findings.residuals(model));
    summary.put("clock", Findings.clock(model, panels));
    summary.put("assumptions", model.assumptions());
    if (!model.inputs().isEmpty()) {
      summary.put("inputs", model.inputs());
      summary.put("effects", Findings.effectFields(model));
    }
    summary.put("outliers", estimates.stream().mapToLong(e -> e.outliers().size()).sum());
    summary.put("outliers_replaced", rules.replaceOutliers());
    rules.interval().ifPresent(probability -> summary.put("interval", probability));
    if (rules.maxGap().isPresent()) {
      summary.put("max_gap", rules.maxGap().getAsInt());
      summary.put("left_empty", estimates.stream().mapToLong(rules::leftEmpty).sum());
    }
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
