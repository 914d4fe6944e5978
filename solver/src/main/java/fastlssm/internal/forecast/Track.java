package fastlssm.internal.forecast;

import fastlssm.internal.holdout.Interpolation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One series of a history with its seasons taken out, using only what came before each step. */
final class Track {
  /** The size of the changes is averaged over about so many readings, or five cycles if more. */
  private static final double MEMORY = 60;

  final double[] readings;
  final Seasonality form;

  /** The fitted cycles at each step. */
  final double[] cycles;

  /** The series x without its seasons, with straight lines across its gaps. */
  final double[] adjusted;

  /** For each step, that of the last reading so far; −1 before the first. */
  final int[] latest;

  /** The step of the first reading, or the number of steps if there is none. */
  final int first;

  /** The mean size of the changes in x, over the whole history. */
  final double typical;

  private final double[] season;
  private final double[] volatility;
  private final List<Phases> phases;
  private final List<SeasonTable.Path> paths = new ArrayList<>();
  private final double memory;

  /**
   * Follows a series.
   *
   * @param cycles the fitted cycles at each step
   * @param earlier where the series stood before, if its seasons go on from there
   */
  Track(
      double[] readings,
      double[] cycles,
      List<Phases> phases,
      Seasonality form,
      @Nullable Standing earlier) {
    this.readings = readings;
    this.cycles = cycles;
    this.phases = phases;
    this.form = form;
    int steps = readings.length;
    season = cycles.clone();
    for (int i = 0; i < phases.size(); i++) {
      Seasonality.Gain gain = form.gains().get(i);
      SeasonTable.Path path =
          gain.equals(Seasonality.Gain.NONE)
              ? new SeasonTable.Path(new double[steps], new double[steps], new double[0])
              : new SeasonTable(phases.get(i), form, readings, season)
                  .follow(
                      gain,
                      earlier == null ? new double[0] : earlier.tables().get(i),
                      earlier == null ? 0 : earlier.age() / phases.get(i).period());
      paths.add(path);
      // A table that starts from nothing knows nothing of its first cycle until it has seen it.
      int blind = earlier == null && gain.head() > 0 ? phases.get(i).period() : 0;
      add(path.after(), 0, Math.min(blind, steps));
      add(path.before(), blind, steps);
    }
    double[] x = new double[steps];
    latest = new int[steps];
    volatility = new double[steps];
    memory = Math.max(MEMORY, phases.isEmpty() ? 0 : 5.0 * phases.get(0).period());
    typical = measure(x, earlier);
    int start = 0;
    while (start < steps && latest[start] < 0) {
      start++;
    }
    first = start;
    adjusted = Interpolation.linear(x, (a, b) -> a - b);
  }

  private void add(double[] table, int from, int to) {
    for (int n = from; n < to; n++) {
      season[n] += table[n];
    }
  }

  /** Fills in x, the latest readings and the volatility, and returns the mean size of a change. */
  private double measure(double[] x, @Nullable Standing earlier) {
    double sum = 0;
    double recent = earlier == null ? 0 : earlier.volatility();
    int changes = 0;
    for (int n = 0, last = -1; n < x.length; n++) {
      x[n] = form.adjusted(readings[n], season[n]);
      if (!Double.isNaN(x[n])) {
        if (last >= 0) {
          double change = Math.abs(x[n] - x[last]);
          sum += change;
          changes++;
          recent += (change - recent) / (earlier == null ? Math.min(changes, memory) : memory);
        }
        last = n;
      }
      latest[n] = last;
      volatility[n] = recent;
    }
    return changes == 0 ? 1 : Math.max(1e-6, sum / changes);
  }

  /** Returns σ at a step. */
  double season(int step) {
    return season[step];
  }

  /** Returns σ at a step, as it was forecast from an earlier one. */
  double season(int origin, int target) {
    double sum = cycles[target];
    for (int i = 0; i < paths.size(); i++) {
      int period = phases.get(i).period();
      int known = target - (target - origin + period - 1) / period * period;
      sum += known < 0 ? 0 : paths.get(i).after()[known];
    }
    return sum;
  }

  /** Returns the mean size of the changes in x before a step. */
  double volatility(int step) {
    return volatility[step];
  }

  /**
   * Returns how much larger the squared errors will be on readings that the cycles were not fitted
   * to, in units of {@link #typical} squared. Cycles that take up a share h of each reading's noise
   * σ² leave errors that are 2hσ² too small, and give the changes at one phase of the longest
   * season a covariance of −2hσ².
   */
  double optimism() {
    // A table that is relearned from nothing takes the fitted cycles out again.
    if (phases.isEmpty() || form.gains().get(phases.size() - 1).head() == 1) {
      return 0;
    }
    Phases longest = phases.get(phases.size() - 1);
    double[] sums = new double[longest.size()];
    int[] counts = new int[sums.length];
    double products = 0;
    double pairs = 0;
    for (int n = 1; n < readings.length; n++) {
      double change =
          form.adjusted(readings[n], cycles[n]) - form.adjusted(readings[n - 1], cycles[n - 1]);
      if (!Double.isNaN(change)) {
        int entry = longest.entries()[n];
        products += change * sums[entry];
        pairs += counts[entry]++;
        sums[entry] += change;
      }
    }
    return Math.max(0, -products / Math.max(1, pairs)) / (typical * typical);
  }

  /** Returns the seasons' tables at the end. One that does not drift is empty. */
  List<double[]> tables() {
    return paths.stream().map(SeasonTable.Path::table).toList();
  }
}
