package fastlssm.cli.output;

import fastlssm.FittedModel;
import fastlssm.HeldOutError;
import fastlssm.InputEffect;
import fastlssm.Panel;
import fastlssm.internal.json.Document;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a fit chose and assumed, and how it did, for the terminal, the summary and the report. */
public final class Findings {
  private static final int NAMES_SHOWN = 3;
  private static final int EFFECTS_SHOWN = 6;

  private Findings() {}

  /** Returns the errors of all series together, which is their mean square over every reading. */
  public static HeldOutError overall(List<HeldOutError> errors) {
    long count = errors.stream().mapToLong(HeldOutError::count).sum();
    double rmse = 0;
    double linear = 0;
    for (HeldOutError error : errors) {
      double weight = Math.sqrt((double) error.count() / (double) count);
      rmse = Math.hypot(rmse, weight * error.rmse());
      linear = Math.hypot(linear, weight * error.linearRmse());
    }
    return new HeldOutError("all", count, rmse, linear);
  }

  /** Returns the name of the residual model, or "none". */
  static String residuals(FittedModel model) {
    return model.residualModel().map(Object::toString).orElse("none");
  }

  /** Returns the clock that cycles follow; "as given" where the times had no offset from UTC. */
  public static String clock(FittedModel model, List<Panel> panels) {
    if (model.followsLocalClock()) {
      return "local";
    }
    return panels.stream().anyMatch(panel -> panel.localClock().isPresent()) ? "utc" : "as given";
  }

  /** Returns a line that names each choice as its option does. */
  public static String choices(FittedModel model, List<Panel> panels) {
    String clock = clock(model, panels);
    return "model: cycles "
        + (model.cycles().isEmpty() ? "none" : String.join(", ", model.cycles()))
        + (clock.equals("as given") ? "" : "; clock " + clock)
        + "; transform "
        + model.transform()
        + "; residuals "
        + residuals(model);
  }

  /** Returns a line for each assumption, with the series that it is made of. */
  public static List<String> assumptions(FittedModel model) {
    Map<String, List<String>> series = new LinkedHashMap<>();
    model
        .assumptions()
        .forEach(
            (name, words) -> series.computeIfAbsent(words, key -> new ArrayList<>()).add(name));
    List<String> lines = new ArrayList<>();
    series.forEach((words, names) -> lines.add(list(names) + ": " + words));
    return lines;
  }

  /** Returns a line for each of the first few effects of the known inputs. */
  public static List<String> effects(FittedModel model) {
    List<InputEffect> effects = model.effects();
    List<String> lines = new ArrayList<>();
    for (InputEffect e : effects.subList(0, Math.min(EFFECTS_SHOWN, effects.size()))) {
      lines.add(
          "effect of '"
              + e.input()
              + "' on '"
              + e.series()
              + "': "
              + (e.straight()
                  ? String.format(
                      Locale.ROOT,
                      "%.4g for each unit (standard error %.2g)",
                      e.slope(),
                      e.standardError())
                  : "a curve, which summary.json holds"));
    }
    if (effects.size() > EFFECTS_SHOWN) {
      lines.add("summary.json has the other effects");
    }
    return lines;
  }

  /** Returns the value of "effects" in summary.json, by series and input. */
  static Map<String, Map<String, Object>> effectFields(FittedModel model) {
    Map<String, Map<String, Object>> series = new LinkedHashMap<>();
    for (InputEffect e : model.effects()) {
      series
          .computeIfAbsent(e.series(), name -> new LinkedHashMap<>())
          .put(
              e.input(),
              Document.object(
                  "slope",
                  e.slope(),
                  "standard_error",
                  e.standardError(),
                  "straight",
                  e.straight(),
                  "values",
                  e.values(),
                  "effects",
                  e.effects()));
    }
    return series;
  }

  private static String list(List<String> names) {
    int more = names.size() - NAMES_SHOWN;
    return "'"
        + String.join("', '", names.stream().limit(NAMES_SHOWN).toList())
        + (more > 0 ? "' and " + more + " more" : "'");
  }

  /** Returns a line that sets the error on held-out readings beside linear interpolation's. */
  public static String heldOut(List<HeldOutError> errors) {
    HeldOutError all = overall(errors);
    return String.format(
        Locale.ROOT,
        "RMSE %.4g on %,d held-out reading%s, where linear interpolation has %.4g; lower in %d of"
            + " %d series",
        all.rmse(),
        all.count(),
        all.count() == 1 ? "" : "s",
        all.linearRmse(),
        errors.stream().filter(error -> error.rmse() < error.linearRmse()).count(),
        errors.size());
  }

  /** Returns the value of "held_out" in summary.json. */
  static Map<String, Object> heldOutFields(List<HeldOutError> errors) {
    Map<String, Object> series = new LinkedHashMap<>();
    errors.forEach(error -> series.put(error.series(), fields(error)));
    Map<String, Object> fields = fields(overall(errors));
    fields.put("by_series", series);
    return fields;
  }

  private static Map<String, Object> fields(HeldOutError error) {
    return Document.object(
        "count", error.count(), "rmse", error.rmse(), "linear_rmse", error.linearRmse());
  }
}
