package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.List;

/**
 * How the errors' variance changes with the height of the fitted cycles, as it does from workday to
 * weekend, and beyond that over the shortest season.
 */
final class SeasonalVariance {
  private static final int MOST_PARTS = 24;

  /** Errors have heavy tails, so their squares vary more than a Gaussian's, whose variance is 2. */
  private static final double SCATTER = 6;

  private final List<Phases> phases;
  private final double[] cycles;

  // Each by step.
  private final double[] sums;
  private final double[] counts;

  /**
   * The factor on the variance as a line in the fitted cycles.
   *
   * @param centre the height at which it is 1
   */
  record Tilt(double centre, double slope) {
    double at(double cycles) {
      return Math.max(0.2, 1 + slope * (cycles - centre));
    }
  }

  SeasonalVariance(List<Phases> phases, double[] cycles) {
    this.phases = phases;
    this.cycles = cycles;
    sums = new double[cycles.length];
    counts = new double[cycles.length];
  }

  /** Returns which of so many parts of the shortest season a step lies in. */
  static int part(List<Phases> phases, int step, int parts) {
    return phases.isEmpty() ? 0 : phases.get(0).entries()[step] * parts / phases.get(0).size();
  }

  /** Takes in a squared error at a step, divided by the mean of those at its horizon. */
  void add(int step, double square) {
    sums[step] += square;
    counts[step]++;
  }

  /** Returns the line through the squares, flattened as far as chance explains its slope. */
  Tilt tilt() {
    double count = Math.max(1, Arrays.stream(counts).sum());
    double centre = Matrices.dot(counts, cycles) / count;
    double products = 0;
    double squares = 1e-9;
    for (int n = 0; n < cycles.length; n++) {
      products += (cycles[n] - centre) * (sums[n] - counts[n]);
      squares += (cycles[n] - centre) * (cycles[n] - centre) * counts[n];
    }
    double slope = products / squares;
    return new Tilt(centre, slope * trust(slope * slope * squares / count, 1));
  }

  /** Returns each part's factor on what a tilt leaves, shrunk towards 1 in the same way. */
  double[] factors(Tilt tilt) {
    int parts = phases.isEmpty() ? 1 : Math.min(MOST_PARTS, phases.get(0).size());
    double[] found = new double[parts];
    double[] expected = new double[parts];
    for (int n = 0; n < cycles.length; n++) {
      int part = part(phases, n, parts);
      found[part] += sums[n];
      expected[part] += counts[n] * tilt.at(cycles[n]);
    }
    double[] factors = new double[parts];
    Arrays.setAll(factors, part -> (found[part] + 1) / (expected[part] + 1));
    double trust = trust(Arrays.stream(factors).map(f -> (f - 1) * (f - 1)).sum() / parts, parts);
    return Arrays.stream(factors).map(f -> 1 + trust * (f - 1)).toArray();
  }

  /** Returns the share of the factors' variance that is not due to fitting so many parameters. */
  private double trust(double variance, int parameters) {
    double targets = (double) Arrays.stream(counts).filter(count -> count > 0).count();
    double chance = SCATTER * parameters / Math.max(1, targets);
    return variance > chance ? 1 - chance / variance : 0;
  }
}
