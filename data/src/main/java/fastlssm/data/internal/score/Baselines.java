package fastlssm.data.internal.score;

import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.util.stream.DoubleStream;

/** The forecasts that need no model: the last value and the last season. */
public final class Baselines {
  /** How the name of a cycle that is not the calendar's ends, as in "12-step". */
  private static final String STEPS = "-step";

  private Baselines() {}

  /** Returns the steps in the default season, or 1 if none fits in so many steps of history. */
  public static int season(Timeline timeline, FittedModel model, int history) {
    DoubleStream calendar =
        timeline instanceof Timeline.Numbers
            ? DoubleStream.empty()
            : DoubleStream.of(1, 7, 365.2425).map(days -> days / timeline.spacing());
    DoubleStream fitted =
        model.cycles().stream()
            .filter(name -> name.endsWith(STEPS))
            .mapToDouble(name -> Double.parseDouble(name.replace(STEPS, "")));
    return (int)
        DoubleStream.concat(calendar, fitted)
            .mapToLong(Math::round)
            .filter(steps -> steps > 1 && steps <= history)
            .findFirst()
            .orElse(1);
  }

  /**
   * Forecasts each step by the latest reading before the origin that lies a whole number of periods
   * back, or NaN if there is none. A period of 1 repeats the last value.
   */
  public static double[] repeated(Panel panel, int series, int origin, int period, int horizon) {
    double[] forecast = new double[horizon];
    for (int h = 0; h < horizon; h++) {
      forecast[h] = h < period ? Double.NaN : forecast[h - period];
      for (int n = origin + h - period;
          h < period && n >= 0 && Double.isNaN(forecast[h]);
          n -= period) {
        forecast[h] = panel.value(n, series);
      }
    }
    return forecast;
  }
}
