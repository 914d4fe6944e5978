package fastlssm.internal.forecast;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** How the errors' variance changes over the shortest season, as it does from day to night. */
final class SeasonalVariance {
  private static final int MOST_PARTS = 24;

  private final List<Phases> phases;
  private final double[] sums;
  private final double[] counts;
  private final BitSet targets = new BitSet();

  SeasonalVariance(List<Phases> phases) {
    this.phases = phases;
    sums = new double[phases.isEmpty() ? 1 : Math.min(MOST_PARTS, phases.get(0).size())];
    counts = new double[sums.length];
  }

  /** Returns which of so many parts of the shortest season a step lies in. */
  static int part(List<Phases> phases, int step, int parts) {
    return phases.isEmpty() ? 0 : phases.get(0).entries()[step] * parts / phases.get(0).size();
  }

  /** Takes in a squared error at a step, divided by the mean of those at its horizon. */
  void add(int step, double square) {
    int part = part(phases, step, sums.length);
    sums[part] += square;
    counts[part]++;
    targets.set(step);
  }

  /** Returns each part's factor on the variance, shrunk towards 1 as far as chance explains it. */
  double[] factors() {
    // Errors have heavy tails, so their squares vary more than a Gaussian's, whose variance is 2.
    double chance = 6.0 * sums.length / Math.max(1, targets.cardinality());
    double[] factors = new double[sums.length];
    Arrays.setAll(factors, part -> (sums[part] + 1) / (counts[part] + 1));
    double scatter = Arrays.stream(factors).map(f -> (f - 1) * (f - 1)).sum() / factors.length;
    double trust = scatter > chance ? 1 - chance / scatter : 0;
    return Arrays.stream(factors).map(f -> 1 + trust * (f - 1)).toArray();
  }
}
