package fastlssm.internal.outliers;

import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A series with each run of equal readings collapsed to one. A gap does not end a run.
 *
 * @param count the number of runs; the arrays may be longer
 * @param values each run's value, multiplied by {@link #SHRINK}
 * @param starts each run's first step, and then the length of the series
 * @param lengths the number of readings in each run
 * @param readings the number of readings in all runs
 */
@SuppressWarnings("ArrayRecordComponent")
record Runs(int count, double[] values, int[] starts, int[] lengths, int readings) {
  /** An exact factor that keeps the difference of any two finite readings finite. */
  static final double SHRINK = 0.25;

  static Runs of(double[] column, BitSet leftOut) {
    int[] steps = Gaps.readings(column);
    int readings = leftOut.isEmpty() ? steps.length : drop(steps, leftOut);
    double[] values = new double[readings + 1];
    int[] starts = new int[readings + 1];
    int[] lengths = new int[readings + 1];
    int count = 0;
    long last = Double.doubleToRawLongBits(Double.NaN);
    // Every reading is written as if it began a run, since a branch would be mispredicted.
    for (int j = 0; j < readings; j++) {
      values[count] = column[steps[j]] * SHRINK;
      starts[count] = steps[j];
      lengths[count] = j;
      long bits = Double.doubleToRawLongBits(values[count] + 0.0);
      count += (int) (((bits - last) | (last - bits)) >>> 63);
      last = bits;
    }
    lengths[count] = readings;
    for (int i = 0; i < count; i++) {
      lengths[i] = lengths[i + 1] - lengths[i];
    }
    starts[count] = column.length;
    return new Runs(count, values, starts, lengths, readings);
  }

  /** Moves the steps that are not left out to the front, and returns their number. */
  private static int drop(int[] steps, BitSet leftOut) {
    int kept = 0;
    for (int step : steps) {
      steps[kept] = step;
      kept += leftOut.get(step) ? 0 : 1;
    }
    return kept;
  }

  /** Returns a sorted sample of the runs' values. */
  double[] sortedValues() {
    double[] sample = new double[Math.min(count, Robust.SAMPLE)];
    Arrays.setAll(sample, i -> values[Robust.sampleIndex(i, sample.length, count)]);
    Arrays.sort(sample);
    return sample;
  }

  /** Returns a sorted sample of the absolute changes between runs that are {@code lag} apart. */
  double[] sortedChanges(int lag) {
    double[] sample = new double[Math.min(count - lag, Robust.SAMPLE)];
    for (int i = 0; i < sample.length; i++) {
      int at = Robust.sampleIndex(i, sample.length, count - lag);
      sample[i] = Math.abs(values[at + lag] - values[at]);
    }
    Arrays.sort(sample);
    return sample;
  }

  /** Returns the share of the readings that equal a value. */
  double shareOf(double value) {
    int equal = 0;
    for (int i = 0; i < count; i++) {
      equal += values[i] == value ? lengths[i] : 0;
    }
    return (double) equal / readings;
  }

  /** Returns the value that the series comes back to most often, or NaN if none stands out. */
  static double commonest(double[] sorted) {
    double commonest = Double.NaN;
    int most = 2;
    for (int from = 0, to = 0; from < sorted.length; from = to) {
      while (to < sorted.length && sorted[to] == sorted[from]) {
        to++;
      }
      if (to - from >= most) {
        commonest = to - from > most ? sorted[from] : Double.NaN;
        most = to - from;
      }
    }
    return commonest;
  }

  /** Whether the series often rests at one end of its range, as rain does at zero. */
  boolean isIntermittent(double[] sorted) {
    double rest = commonest(sorted);
    boolean atEnd =
        rest == sorted[sorted.length / 20]
            || rest == sorted[sorted.length - 1 - sorted.length / 20];
    return atEnd && shareOf(rest) > 0.6;
  }

  /** Whether the series takes a run's value several more times not long before or after it. */
  boolean recursNearby(int run) {
    int visits = 0;
    for (int i = Math.max(0, run - 200); i < Math.min(count, run + 201) && visits < 5; i++) {
      visits += values[i] == values[run] ? 1 : 0;
    }
    return visits == 5;
  }

  /** Sets the steps of a run's readings in {@code steps}. */
  void mark(int run, double[] column, BitSet steps) {
    for (int t = starts[run]; t < starts[run + 1]; t++) {
      if (column[t] * SHRINK == values[run]) {
        steps.set(t);
      }
    }
  }
}
