package fastlssm.internal.outliers;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds runs of equal readings that are too long, at values where the series does not rest. */
final class StuckStretches {
  /** A stuck run is more than this many times as long as the series' other runs. */
  private static final int TIMES_LONGER = 5;

  private static final int FEWEST_RUNS = 20;

  /** A series whose long runs are this many, and hold this share of it, rests by habit. */
  private static final int HABIT_RUNS = 6;

  private static final double HABIT_SHARE = 0.15;

  /** The long runs at one value, or at all values. */
  private static final class Tally {
    private int runs;
    private int readings;
    private int dropouts;

    void add(int length, boolean dropout) {
      dropouts += dropout ? 1 : 0;
      runs++;
      readings += length;
    }

    boolean isHabit(Runs series) {
      return runs >= HABIT_RUNS && readings > HABIT_SHARE * series.readings();
    }
  }

  private StuckStretches() {}

  /** Adds the stuck readings to {@code flagged}, and returns whether there were any. */
  static boolean flag(Runs runs, double[] column, BitSet flagged) {
    int count = runs.count();
    if (count < FEWEST_RUNS) {
      return false;
    }
    double[] values = runs.values();
    int[] lengths = runs.lengths();
    int[] longRuns = IntStream.range(0, count).filter(i -> lengths[i] > TIMES_LONGER).toArray();
    if (longRuns.length == 0 || isMeter(runs)) {
      return false;
    }
    double[] sorted = runs.sortedValues();
    double lowest = sorted[sorted.length / 200];
    double highest = sorted[sorted.length - 1 - sorted.length / 200];
    double margin = 0.02 * Robust.OFF_GRID * (highest - lowest);
    double commonest = Runs.commonest(sorted);
    double[] changes = runs.sortedChanges(1);
    double jump = 3 * Robust.OFF_GRID * Robust.quantile(changes, changes.length, 0.9);
    IntPredicate jumpsIn = i -> i > 0 && Math.abs(values[i] - values[i - 1]) > jump;
    IntPredicate jumpsOut = i -> i < count - 1 && jumpsIn.test(i + 1);
    IntPredicate isDropout = i -> jumpsIn.test(i) && (jumpsOut.test(i) || i == count - 1);
    IntPredicate atLimit = i -> values[i] < lowest + margin || values[i] > highest - margin;
    // A car park that is full for hours says nothing of how long it may stay half full.
    IntPredicate free = i -> !(atLimit.test(i) && values[i] == commonest);
    Map<Double, Tally> byValue = new HashMap<>();
    for (int i : longRuns) {
      byValue
          .computeIfAbsent(values[i] + 0.0, value -> new Tally())
          .add(lengths[i], isDropout.test(i));
    }
    // A car park rests each night, at a different value every time.
    Tally anywhere = new Tally();
    for (int i : longRuns) {
      if (free.test(i) && !byValue.getOrDefault(values[i] + 0.0, anywhere).isHabit(runs)) {
        anywhere.add(lengths[i], false);
      }
    }
    int usual = usualLength(runs, i -> true);
    int usualInside = usualLength(runs, free);
    boolean found = false;
    for (int i : longRuns) {
      int expected =
          atLimit.test(i)
              ? Math.max(usual, longestNearby(runs, i, k -> true))
              : Math.max(usualInside, longestNearby(runs, i, free));
      if (lengths[i] <= TIMES_LONGER * expected) {
        continue;
      }
      Tally same = byValue.getOrDefault(values[i] + 0.0, anywhere);
      // A river rests at zero in winter, but a drop to zero in summer is still a fault.
      boolean dropsByHabit =
          same.isHabit(runs) && (same.dropouts >= HABIT_RUNS || runs.recursNearby(i));
      boolean rests =
          anywhere.isHabit(runs)
              || same.runs > 3
              || (atLimit.test(i)
                  && (values[i] == commonest || same.runs > 1 || !jumpsOut.test(i)));
      if (isDropout.test(i) ? !dropsByHabit : !rests) {
        runs.mark(i, column, flagged);
        // A sensor that sticks repeats its last true reading.
        flagged.set(runs.starts()[i], jumpsIn.test(i) || i == 0);
        found = true;
      }
    }
    return found;
  }

  /** Whether the series nearly always moves one way, so that standing still is natural. */
  private static boolean isMeter(Runs runs) {
    int balance = 0;
    for (int i = 1; i < runs.count(); i++) {
      balance += runs.values()[i] > runs.values()[i - 1] ? 1 : -1;
    }
    return Math.abs(balance) > 0.9 * runs.count();
  }

  /** Returns the length that 97% of the runs that count do not exceed. */
  private static int usualLength(Runs runs, IntPredicate counts) {
    int[] histogram = new int[1024];
    int total = 0;
    for (int i = 0; i < runs.count(); i++) {
      if (counts.test(i)) {
        histogram[Math.min(runs.lengths()[i], histogram.length - 1)]++;
        total++;
      }
    }
    int length = 0;
    for (int longer = total; longer > 1 + 0.03 * total; ) {
      longer -= histogram[++length];
    }
    return length;
  }

  /** Returns the length of the longest neighbouring run that counts and is at another value. */
  private static int longestNearby(Runs runs, int run, IntPredicate counts) {
    int longest = 1;
    for (int i = Math.max(0, run - 3); i < Math.min(runs.count(), run + 4); i++) {
      if (runs.values()[i] != runs.values()[run] && counts.test(i)) {
        longest = Math.max(longest, runs.lengths()[i]);
      }
    }
    return longest;
  }
}
