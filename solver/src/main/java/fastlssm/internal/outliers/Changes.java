package fastlssm.internal.outliers;

/**
 * A series' changes at a sample of steps. They are whole numbers with a mask for the gaps, because
 * the compiler vectorises sums of those, and every pair of series needs such sums.
 */
final class Changes {
  /** Larger changes, in units of the series' scale, may be spikes and are not counted. */
  private static final double TRIM = 4.5 * Robust.OFF_GRID;

  /** The ticks in a unit of the scale; few enough that a sum of squares fits an int. */
  private static final double TICKS = 256 * Robust.OFF_GRID;

  /** The regression of one series' changes on another's, each in units of its own scale. */
  record Regression(double correlation, double slope) {
    static final Regression NONE = new Regression(0, 0);
  }

  private final int[] ticks;

  /** All bits are set where the change is known, and none where it is not. */
  private final int[] known;

  /** Takes the changes {@code lag} steps after the sampled steps. */
  Changes(Scores series, int lag) {
    ticks = new int[Math.min(series.steps(), Robust.SAMPLE)];
    known = new int[ticks.length];
    for (int i = 0; i < ticks.length; i++) {
      int t = Robust.sampleIndex(i, ticks.length, series.steps()) + lag;
      double change = (series.reading(t) - series.reading(t - 1)) / series.scale();
      if (Math.abs(change) < TRIM) {
        ticks[i] = (int) Math.rint(TICKS * change);
        known[i] = -1;
      }
    }
  }

  /** Returns the sum of the absolute changes. */
  long roughness() {
    long sum = 0;
    for (int change : ticks) {
      sum += Math.abs(change);
    }
    return sum;
  }

  /** Regresses these changes on others. A correlation from few pairs is shrunk. */
  Regression on(Changes other) {
    double xx = squares(other.ticks, known);
    double yy = squares(ticks, other.known);
    double xy = dot(ticks, other.ticks);
    double pairs = dot(known, other.known);
    return xx == 0 || yy == 0
        ? Regression.NONE
        : new Regression(xy / Math.sqrt(xx * yy) * pairs / (pairs + 5), xy / xx);
  }

  private static int dot(int[] a, int[] b) {
    int sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static int squares(int[] values, int[] mask) {
    int sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += values[i] * (values[i] & mask[i]);
    }
    return sum;
  }
}
