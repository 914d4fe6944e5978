package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The standardisation of each series, from the steps where it has a response.
 *
 * @param series the scales that training has settled, by name
 * @param overall that of all readings together, for a series that has none yet
 * @param typical for each column, the median series' spread
 * @param shared for each column, whether all series use that spread
 * @param centred whether means are removed, which needs an intercept
 */
public record Standardisation(
    Map<String, SeriesScale> series,
    SeriesScale overall,
    double[] typical,
    List<Boolean> shared,
    boolean centred) {
  /** The typical spread counts as so many readings, which steadies a short series' own. */
  private static final double TYPICAL_READINGS = 4;

  /** With fewer responses in training, a series' scale is left to follow its later readings. */
  private static final int SETTLED = 12;

  static Standardisation of(TreeData data) {
    Panel y = data.responses();
    List<Panel> covariates = List.copyOf(data.covariates().values());
    boolean centred = data.intercept();
    RunningVariance all = new RunningVariance(covariates.size());
    List<RunningVariance> perSeries = new ArrayList<>();
    for (int i = 0; i < y.series(); i++) {
      perSeries.add(new RunningVariance(covariates.size()).addAll(y, covariates, i));
      all.addAll(y, covariates, i);
    }
    SeriesScale overall = SeriesScale.none(covariates.size());
    double[] typical = new double[covariates.size() + 1];
    List<Boolean> shared = new ArrayList<>();
    for (int c = 0; c < typical.length; c++) {
      int column = c;
      double variance = all.variance(c, centred);
      overall.centres()[c] = all.centre(c, centred);
      overall.spreads()[c] = variance > 0 ? Math.sqrt(variance) : 1;
      double[] variances =
          perSeries.stream()
              .mapToDouble(readings -> readings.variance(column, centred))
              .filter(v -> v > 0)
              .sorted()
              .toArray();
      typical[c] = variances.length == 0 ? 1 : Math.sqrt(variances[variances.length / 2]);
      shared.add(c > 0 && isFlag(y, covariates.get(c - 1)));
    }
    Map<String, SeriesScale> settled = new LinkedHashMap<>();
    Standardisation scaling = new Standardisation(settled, overall, typical, shared, centred);
    for (int i = 0; i < y.series(); i++) {
      if (perSeries.get(i).count() >= SETTLED) {
        settled.put(y.names().get(i), scaling.of(perSeries.get(i)));
      }
    }
    return scaling;
  }

  /** A flag that one series rarely sets would be huge on that series' own scale. */
  private static boolean isFlag(Panel y, Panel x) {
    return IntStream.range(0, y.series())
        .allMatch(
            i ->
                IntStream.range(0, y.steps())
                    .allMatch(
                        t ->
                            Double.isNaN(y.value(t, i))
                                || (x.value(t, i) >= 0 && x.value(t, i) <= 1)));
  }

  /** Returns the scale of a series with these readings. */
  SeriesScale of(RunningVariance readings) {
    if (readings.count() == 0) {
      return overall;
    }
    SeriesScale scale = SeriesScale.none(typical.length - 1);
    double freedom = readings.freedom(centred);
    for (int c = 0; c < typical.length; c++) {
      double own = Math.sqrt(readings.variance(c, centred));
      // Shrink the log of the series' spread towards the typical one. The pull fades as the
      // distance
      // grows, so a series that is clearly on another scale keeps its own.
      double distance = Math.log(typical[c] / own);
      double pull =
          distance
              * TYPICAL_READINGS
              / (freedom + TYPICAL_READINGS)
              / (1 + distance * distance * (freedom - 1) / TYPICAL_READINGS);
      scale.centres()[c] = readings.centre(c, centred);
      scale.spreads()[c] = own == 0 || shared.get(c) ? typical[c] : own * Math.exp(pull);
    }
    return scale;
  }
}
