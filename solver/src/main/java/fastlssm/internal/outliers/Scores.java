package fastlssm.internal.outliers;

import java.util.BitSet;

/** How far each reading of one series stands off the readings before it and after it. */
final class Scores {
  /** A score from which a reading counts as unusual. */
  static final double UNUSUAL = 3;

  /** The share of suspect readings from which a series is spiky. */
  private static final double SPIKY = 0.001;

  private static final int FEWEST_RUNS = 12;

  /** A longer run of equal readings is for {@link StuckStretches} to judge. */
  private static final int LONGEST_RUN = 24;

  /** Scores are stored in a byte each, as this multiple of log(1 + score). */
  private static final double TICKS = 16;

  private static final double[] SIZES = new double[Byte.MAX_VALUE + 1];

  static {
    for (int i = 0; i < SIZES.length; i++) {
      SIZES[i] = Math.expm1(i / TICKS);
    }
  }

  private final double[] column;
  private final BitSet leftOut;
  private final byte[] scores;
  private final BitSet suspects = new BitSet();
  private final BitSet unusual = new BitSet();
  private final int readings;
  private double scale;
  private double rest = Double.NaN;
  private boolean intermittent;
  private boolean spiky;

  Scores(double[] column, BitSet leftOut, Runs runs) {
    this.column = column;
    this.leftOut = leftOut;
    scores = new byte[column.length];
    readings = runs.readings();
    if (runs.count() < FEWEST_RUNS) {
      return;
    }
    double[] sorted = runs.sortedValues();
    double commonest = Runs.commonest(sorted);
    rest = runs.shareOf(commonest) > 0.1 ? commonest : Double.NaN;
    intermittent = runs.isIntermittent(sorted);
    Spread next = Spread.of(runs.sortedChanges(1), Math.min(runs.count() - 1, Robust.SAMPLE));
    scale = next.scale();
    double threshold = next.threshold() * (intermittent ? 4 : 1);
    score(runs, 3, threshold);
    score(runs, 9, threshold);
    spiky = suspects.cardinality() > 2 + SPIKY * readings;
  }

  /** Compares each run with the medians of the {@code width} runs on either side. */
  private void score(Runs runs, int width, double threshold) {
    int lag = (width + 1) / 2;
    int count = runs.count();
    double[] values = runs.values();
    double[] changes = runs.sortedChanges(lag);
    double usual = Math.max(scale, Spread.of(changes, changes.length).scale());
    int stride = width / 3;
    for (int i = 0; i < count; i++) {
      double value = values[i];
      if (i >= width && i < count - width) {
        // Three neighbours on each side are enough to pass over nearly every reading.
        double before =
            Robust.median(values[i - lag - stride], values[i - lag], values[i - lag + stride]);
        double after =
            Robust.median(values[i + lag - stride], values[i + lag], values[i + lag + stride]);
        if (Math.abs(Robust.standOff(value, before, after)) < 2.2 * Robust.OFF_GRID * usual) {
          continue;
        }
      }
      double residual = residual(values, 0, count, i, width);
      double size = Math.abs(residual) / usual;
      record(runs, i, Math.copySign(size, residual));
      if (size > threshold
          && runs.lengths()[i] <= LONGEST_RUN
          && !(value == rest && runs.recursNearby(i))) {
        double local = Spread.localScale(values, 0, count, i, lag, lag - 1);
        if (Math.abs(residual) / Math.max(local, usual * isolation(runs, i, lag)) > threshold) {
          runs.mark(i, column, suspects);
        }
      }
    }
  }

  /**
   * Returns how far {@code values[at]} stands off the medians of both sides. At an end of the range
   * one side must do, and counts for less, because a trend or a new level looks the same.
   */
  static double residual(double[] values, int from, int to, int at, int width) {
    int start = Math.max(from, at - width);
    int end = Math.min(to, at + 1 + width);
    if (start == at) {
      return (values[at] - Robust.median(values, at + 1, end)) / 2;
    }
    double before = Robust.median(values, start, at);
    return end == at + 1
        ? (values[at] - before) / 2
        : Robust.standOff(values[at], before, Robust.median(values, at + 1, end));
  }

  /** Returns how much farther than usual a random walk strays over the gaps around a run. */
  private static double isolation(Runs runs, int run, int lag) {
    int[] starts = runs.starts();
    int last = runs.count() - 1;
    int before = run == 0 ? Integer.MAX_VALUE : starts[run] - starts[Math.max(0, run - lag)];
    int after = run == last ? Integer.MAX_VALUE : starts[Math.min(last, run + lag)] - starts[run];
    double usual = lag * (double) (starts[last] - starts[0]) / last;
    return Math.sqrt(Math.max(1, Math.min(before, after) / usual));
  }

  private void record(Runs runs, int run, double score) {
    int ticks = (int) Math.min(Byte.MAX_VALUE, Math.round(TICKS * Math.log1p(Math.abs(score))));
    if (ticks <= Math.abs(scores[runs.starts()[run]])) {
      return;
    }
    for (int t = runs.starts()[run]; t < runs.starts()[run + 1]; t++) {
      if (reading(t) == runs.values()[run]) {
        scores[t] = (byte) (score < 0 ? -ticks : ticks);
        unusual.set(t, SIZES[ticks] > UNUSUAL);
      }
    }
  }

  void join(Crowd crowd) {
    unusual.stream().forEach(t -> crowd.add(t, Math.abs(score(t))));
  }

  int steps() {
    return column.length;
  }

  int readings() {
    return readings;
  }

  /** Returns the scale of the changes between readings, or 0 if there are too few to tell. */
  double scale() {
    return scale;
  }

  /** Returns the reading times {@link Runs#SHRINK}, or NaN if there is no sound one at the step. */
  double reading(int step) {
    return step < 0 || step >= column.length || leftOut.get(step)
        ? Double.NaN
        : column[step] * Runs.SHRINK;
  }

  /** Returns the signed residual in standard deviations; a small one may be given as 0. */
  double score(int step) {
    int ticks = step < 0 || step >= scores.length ? 0 : scores[step];
    return ticks < 0 ? -SIZES[-ticks] : SIZES[ticks];
  }

  /** Whether the series alone shows the reading to be a spike. */
  boolean isSuspect(int step) {
    return suspects.get(step);
  }

  /** Whether the series has so many suspect readings that they may meet others by chance. */
  boolean isSpiky() {
    return spiky;
  }

  /** Whether other series may convict the reading. They cannot predict showers or rests. */
  boolean isPredictable(int step) {
    return !intermittent && reading(step) != rest;
  }
}
