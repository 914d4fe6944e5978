package fastlssm.internal.forecast;

import fastlssm.internal.holdout.Interpolation;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
        table[entry] = updated(table[entry], gain.at(visits + seen[entry]++), departures[n]);
      }
      path.after[n] = table[entry];
    }
    return path;
  }

  /**
   * Returns the log-likelihood of the forecasts under each of some gains, with the cycles counted
   * as samples. The tables start from nothing, and go through the series side by side.
   */
  double[] evidence(List<Seasonality.Gain> gains) {
    int period = phases.period();
    int steps = departures.length;
    int k = gains.size();
    int[] leads =
        Arrays.stream(LEADS).filter(lead -> lead == 1 || 4 * lead * period <= steps).toArray();
    int[] read = Gaps.readings(departures);
    int[] latest = latest(read);
    double[] entries = entries(read, gains);
    double[] squares = new double[k];
    Arrays.fill(squares, 1e-12);
    double count = 0;
    for (int lead : leads) {
      int from = Math.max(steps / 3, lead * period);
      int first = Arrays.binarySearch(read, from);
      first = first < 0 ? -first - 1 : first;
      count += read.length - first;
      addSquares(read, first, latest, lead * period, entries, squares);
    }
    double samples = count / leads.length * independence;
    Arrays.setAll(squares, g -> -0.5 * samples * Math.log(squares[g]));
    return squares;
  }

  /** Returns for each step the number, from 1, of the last reading so far in its entry, or 0. */
  private int[] latest(int[] read) {
    int[] latest = new int[departures.length];
    for (int j = 0; j < read.length; j++) {
      latest[read[j]] = j + 1;
    }
    int[] byEntry = new int[phases.size()];
    int[] entries = phases.entries();
    for (int n = 0; n < latest.length; n++) {
      latest[n] = Math.max(latest[n], byEntry[entries[n]]);
      byEntry[entries[n]] = latest[n];
    }
    return latest;
  }

  /** Returns each reading's entry after it, by its number from 1 and then by gain. */
  private double[] entries(int[] read, List<Seasonality.Gain> gains) {
    int k = gains.size();
    double[] entries = new double[(read.length + 1) * k];
    int[] rows = new int[phases.size()];
    int[] visits = new int[rows.length];
    List<double[]> byVisit = new ArrayList<>();
    for (int j = 0; j < read.length; j++) {
      int entry = phases.entries()[read[j]];
      int visit = visits[entry]++;
      if (visit == byVisit.size()) {
        byVisit.add(gainsAt(gains, visit));
      }
      double[] gain = byVisit.get(visit);
      double departure = departures[read[j]];
      int to = (j + 1) * k;
      for (int g = 0, from = rows[entry]; g != k; g++) {
        entries[to + g] = updated(entries[from + g], gain[g], departure);
      }
      rows[entry] = to;
    }
    return entries;
  }

  private static double updated(double entry, double gain, double departure) {
    return entry + gain * (departure - entry);
  }

  private static double[] gainsAt(List<Seasonality.Gain> gains, int visit) {
    double[] at = new double[gains.size()];
    Arrays.setAll(at, g -> gains.get(g).at(visit));
    return at;
  }

  private void addSquares(
      int[] read, int first, int[] latest, int ahead, double[] entries, double[] squares) {
    for (int j = first; j < read.length; j++) {
      double departure = departures[read[j]];
      double scale = scales[read[j]];
      for (int g = 0, row = latest[read[j] - ahead] * squares.length; g != squares.length; g++) {
        double error = (departure - entries[row + g]) * scale;
        squares[g] += error * error;
      }
    }
  }
}
