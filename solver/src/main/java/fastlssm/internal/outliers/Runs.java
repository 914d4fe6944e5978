package fastlssm.internal.outliers;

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
    int most = 0;
    for (double value : column) {
      most += Double.isNaN(value) ? 0 : 1;
    }
    double[] values = new double[most];
    int[] starts = new int[most + 1];
    int[] lengths = new int[most];
    int count = 0;
    int readings = 0;
    double last = Double.NaN;
    for (int t = 0; t < column.length; t++) {
      double value = column[t] * SHRINK;
      if (Double.isNaN(value) || leftOut.get(t)) {
        continue;
      }
      if (value != last) {
        values[count] = value;
        starts[count++] = t;
        last = value;
      }
      lengths[count - 1]++;
      readings++;
    }
    starts[count] = column.length;
    return new Runs(count, values, starts, lengths, readings);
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
