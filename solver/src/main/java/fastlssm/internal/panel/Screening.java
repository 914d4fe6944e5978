package fastlssm.internal.panel;

import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which series take part in a fit, and on what scale.
 *
 * @param series the place and scale of each
 * @param warnings what the user should know about them
 */
public record Screening(List<Series> series, List<String> warnings) {
  /** A run of equal readings is suspect from this length, if it is also a tenth of the series. */
  private static final int STUCK = 50;

  /** Looks at every series, and if asked warns of those that may be stuck. */
  public static Screening of(Sequences data, boolean scaling, boolean stuck, Plan plan) {
    SeriesSummary[] summaries = new SeriesSummary[data.names().size()];
    plan.forEach(summaries.length, m -> summaries[m] = SeriesSummary.of(data.pieces(m)));
    return of(data.names(), List.of(summaries), scaling, data.frames().size() == 1, stuck);
  }

  /** Keeps an earlier model's series, in whose terms its parameters are stated. */
  public static Screening resuming(List<Series> series, Sequences data, List<String> given) {
    for (int m = 0; m < series.size(); m++) {
      if (series.get(m).fitted() && SeriesSummary.of(data.pieces(m)).count() == 0) {
        throw new IllegalArgumentException(
            "series '"
                + series.get(m).name()
                + "' has no readings, so resuming would forget it; apply the model, or fit anew");
      }
    }
    return new Screening(
        series,
        given.stream()
            .filter(name -> !data.names().contains(name))
            .map(name -> "series '" + name + "' is not in the model, and keeps its gaps")
            .toList());
  }

  /** Signs come from the first readings, so only a single panel has them: sums have no order. */
  public static Screening of(
      List<String> names,
      List<SeriesSummary> summaries,
      boolean scaling,
      boolean signed,
      boolean stuck) {
    List<Series> series = new ArrayList<>();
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
        if (stuck && summary.longestRun() >= Math.max(STUCK, summary.count() / 10)) {
          warnings.add(
              subject
                  + "may be stuck: it has "
                  + summary.longestRun()
                  + " equal readings in a row");
        }
      }
      if (summary.count() == 0 || (constant && scaling)) {
        series.add(Series.leftOut(name, summary.mean()));
      } else if (scaling) {
        double scale = (signed ? summary.sign() : 1) * summary.deviation();
        series.add(new Series(name, rows++, new Transform(summary.mean(), scale)));
      } else {
        series.add(new Series(name, rows++, Transform.IDENTITY));
      }
    }
    if (rows == 0 && summaries.stream().allMatch(summary -> summary.count() < 2)) {
      throw new IllegalArgumentException(
          "there is nothing to fit: every series is empty or has a single value ("
              + warnings.get(0).replaceFirst("(; its gaps|, and is left).*", "")
              + ")");
    }
    return new Screening(series, warnings);
  }
}
