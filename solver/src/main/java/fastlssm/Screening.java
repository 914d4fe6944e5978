package fastlssm;

import fastlssm.internal.SeriesSummary;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which series take part in a fit, and on what scale.
 *
 * @param series a model for each series
 * @param warnings what the user should know about them
 */
record Screening(List<SeriesModel> series, List<String> warnings) {
  /** A run of equal readings is suspect from this length, if it is also a tenth of the series. */
  private static final int STUCK = 50;

  static Screening of(Sequences data, boolean scaling, Plan plan) {
    SeriesSummary[] summaries = new SeriesSummary[data.names().size()];
    plan.forEach(summaries.length, m -> summaries[m] = SeriesSummary.of(data.pieces(m)));
    return of(data.names(), List.of(summaries), scaling, data.panels().size() == 1);
  }

  /** Signs come from the first readings, so only a single panel has them: sums have no order. */
  static Screening of(
      List<String> names, List<SeriesSummary> summaries, boolean scaling, boolean signed) {
    List<SeriesModel> series = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    Map<Long, String> seen = new HashMap<>();
    int rows = 0;
    for (int m = 0; m < summaries.size(); m++) {
      String name = names.get(m);
      SeriesSummary summary = summaries.get(m);
      String subject = "series '" + name + "' ";
      boolean constant = summary.deviation() == 0;
      if (summary.count() == 0) {
        warnings.add(subject + "has no readings, and is left empty");
      } else if (constant) {
        warnings.add(
            subject
                + (summary.count() == 1 ? "has one reading, " : "is constant at ")
                + summary.mean()
                + (scaling ? "; its gaps get that value, with no error bar" : ""));
      } else {
        String twin = seen.putIfAbsent(summary.fingerprint(), name);
        if (twin != null) {
          warnings.add(subject + "repeats '" + twin + "', so both will seem free of noise");
        }
        if (summary.longestRun() >= Math.max(STUCK, summary.count() / 10)) {
          warnings.add(
              subject
                  + "may be stuck: it has "
                  + summary.longestRun()
                  + " equal readings in a row");
        }
      }
      if (summary.count() == 0 || (constant && scaling)) {
        series.add(new SeriesModel(name, -1, summary.mean(), 0));
      } else if (scaling) {
        series.add(
            new SeriesModel(
                name, rows++, summary.mean(), (signed ? summary.sign() : 1) * summary.deviation()));
      } else {
        series.add(new SeriesModel(name, rows++, 0, 1));
      }
    }
    if (rows == 0) {
      throw new IllegalArgumentException(
          "there is nothing to fit: every series is empty or has a single value ("
              + warnings.get(0).replaceFirst("(; its gaps|, and is left).*", "")
              + ")");
    }
    return new Screening(series, warnings);
  }
}
