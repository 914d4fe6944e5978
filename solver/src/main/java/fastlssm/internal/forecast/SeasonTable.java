package fastlssm.internal.forecast;

import fastlssm.internal.holdout.Interpolation;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;

/**
 * One drifting season of one series. Each entry is a local level of its own, which follows the
 * readings' departures from a moving average over the period.
 */
final class SeasonTable {
  /** A table is judged by its forecasts so many cycles ahead. */
  private static final int[] LEADS = {1, 2, 4, 8};

  private final Phases phases;
  private final double[] departures;
  private final double[] scales;

  /** The share of an independent sample that each error is worth, since neighbours are alike. */
  private final double independence;

  /**
   * Takes a series apart.
   *
   * @param season σ at each step, as the fitted cycles and the shorter seasons have it
   */
  SeasonTable(Phases phases, Seasonality form, double[] readings, double[] season) {
    this.phases = phases;
    int steps = readings.length;
    double[] adjusted = new double[steps];
    Arrays.setAll(adjusted, n -> form.adjusted(readings[n], season[n]));
    double[] levels =
        movingAverage(Interpolation.linear(adjusted, (a, b) -> a - b), phases.period());
    departures = new double[steps];
    scales = new double[steps];
    for (int n = 0; n < steps; n++) {
      scales[n] = form.index(levels[n]);
      departures[n] = (readings[n] - levels[n]) / scales[n] - season[n];
    }
    independence = independence(departures, phases.period());
  }

  private static double independence(double[] departures, int period) {
    double products = 0;
    double squares = 1e-300;
    for (int n = period + 1; n < departures.length; n++) {
      double a = departures[n] - departures[n - period];
      double b = departures[n - 1] - departures[n - 1 - period];
      products += Gaps.orZero(a * b);
      squares += Gaps.orZero((a * a + b * b) / 2);
    }
    double r = products / squares;
    return Math.min(12.0 / period, Math.max(2.0 / period, (1 - r * r) / (1 + r * r)));
  }

  /**
   * Returns the centred average over a period. Towards the ends it goes on in a straight line, at
   * its mean slope over the nearest two periods.
   */
  private static double[] movingAverage(double[] x, int period) {
    int half = period / 2;
    int last = x.length - 1 - half;
    double[] average = new double[x.length];
    if (last < half) {
      Arrays.fill(average, Double.NaN);
      return average;
    }
    double sum = Arrays.stream(x, 0, 2 * half).sum();
    for (int n = half; n <= last; n++) {
      sum += x[n + half];
      average[n] = (period % 2 == 1 ? sum : sum - (x[n - half] + x[n + half]) / 2) / period;
      sum -= x[n - half];
    }
    int reach = Math.min(2 * period, last - half);
    for (int n = 1; n <= half; n++) {
      double share = (double) n / Math.max(half, reach);
      average[half - n] = average[half] - share * (average[half + reach] - average[half]);
      average[last + n] = average[last] + share * (average[last] - average[last - reach]);
    }
    return average;
  }

  /**
   * The table as it went through a series.
   *
   * @param before its entry at each step, before the reading
   * @param after the same after the reading
   * @param table all its entries at the end
   */
  record Path(double[] before, double[] after, double[] table) {}

  /**
   * Runs through the series.
   *
   * @param start the table so far, or none
   * @param visits how many cycles that has seen
   */
  Path follow(Seasonality.Gain gain, double[] start, int visits) {
    int steps = departures.length;
    Path path = new Path(new double[steps], new double[steps], Arrays.copyOf(start, phases.size()));
    double[] table = path.table;
    int[] seen = new int[table.length];
    for (int n = 0; n < steps; n++) {
      int entry = phases.entries()[n];
      path.before[n] = table[entry];
      if (!Double.isNaN(departures[n])) {
        table[entry] += gain.at(visits + seen[entry]++) * (departures[n] - table[entry]);
      }
      path.after[n] = table[entry];
    }
    return path;
  }

  /** Returns the log-likelihood of a path's forecasts, with the cycles counted as samples. */
  double evidence(Path path) {
    int period = phases.period();
    int from = Math.max(period, departures.length / 3);
    double squares = 1e-12;
    double count = 0;
    int leads = 0;
    for (int lead : LEADS) {
      if (lead == 1 || 4 * lead * period <= departures.length) {
        leads++;
        for (int n = Math.max(from, lead * period); n < departures.length; n++) {
          double error = (departures[n] - path.after[n - lead * period]) * scales[n];
          squares += Gaps.orZero(error * error);
          count -= (double) Gaps.present(error);
        }
      }
    }
    return -0.5 * count / leads * independence * Math.log(squares);
  }
}
