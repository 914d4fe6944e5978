package fastlssm.internal.outliers;

import fastlssm.kernels.internal.memory.Gaps;

/** Counts the series that are unusual at each step, to tell a shared event from a lone fault. */
final class Crowd {
  /** Logarithms are summed as whole multiples of 1/64, so that the series' order cannot matter. */
  private static final double TICKS = 64;

  /** A reading this many times as unusual as the others is not part of their event. */
  private static final double OUT_OF_PROPORTION = 5;

  /** If one other unusual series is less likely than this, it is no coincidence. */
  private static final double RARE = 0.005;

  private final int[] observed;
  private final int[] unusual;
  private final long[] logSizes;
  private long allObserved;
  private long allUnusual;
  private double observedPairs;
  private double unusualPairs;

  Crowd(double[][] columns) {
    int steps = columns.length == 0 ? 0 : columns[0].length;
    observed = new int[steps];
    unusual = new int[steps];
    logSizes = new long[steps];
    for (double[] column : columns) {
      Gaps.countReadings(column, observed);
    }
    for (int count : observed) {
      allObserved += count;
      observedPairs += count * (count - 1.0) / 2;
    }
  }

  /** Records a reading that is unusual by {@code size} standard deviations. */
  void add(int step, double size) {
    unusualPairs += unusual[step]++;
    logSizes[step] += ticks(size);
    allUnusual++;
  }

  /**
   * Whether most other series, or more than chance allows, are about as unusual as a reading that
   * was {@linkplain #add added}.
   */
  boolean shares(int step, double size) {
    int others = unusual[step] - 1;
    if (others < 1) {
      return false;
    }
    double byChance = (observed[step] - 1.0) * (allUnusual - unusual[step]) / allObserved;
    boolean most = 2 * others > observed[step] - 1;
    boolean many =
        others == 1
            ? (most || byChance < RARE) && hasSharedEvents()
            : most || others > 1 + byChance + 5 * Math.sqrt(byChance);
    double theirs = (double) (logSizes[step] - ticks(size)) / others;
    return many && ticks(size) - theirs < ticks(OUT_OF_PROPORTION);
  }

  /** Whether two series are unusual at the same step far more often than by chance. */
  boolean hasSharedEvents() {
    double rate = (double) allUnusual / allObserved;
    return unusualPairs > 4 * rate * rate * observedPairs;
  }

  private static long ticks(double size) {
    return Math.round(TICKS * Math.log(Math.min(size, Double.MAX_VALUE)));
  }
}
