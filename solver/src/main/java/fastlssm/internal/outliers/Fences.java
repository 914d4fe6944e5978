package fastlssm.internal.outliers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The coarse screen of one series. Its fences come from the quantiles of the distinct values, so a
 * fault code counts once however often it occurs.
 */
final class Fences {
  /** How far out the fences lie on Gaussian data, in standard deviations. */
  private static final double FENCE = 11 * Robust.OFF_GRID;

  private static final double ABSURD = 300 * Robust.OFF_GRID;
  private static final double UNUSUAL = 4 * Robust.OFF_GRID;

  /** The distance from the median to the outer octiles of a standard Gaussian. */
  private static final double OCTILE = 1.15;

  private static final double MOST_SKEW = 8;
  private static final int FEWEST_VALUES = 5;

  /** A longer excursion at either end of the series may be a level shift. */
  private static final int LONGEST_AT_END = 2;

  /** The runs from {@code from} up to {@code to}, all beyond the same fence. */
  private record Excursion(int from, int to, int step, double height) {}

  private final double[] column;
  private final BitSet codes = new BitSet();
  private final BitSet unusual = new BitSet();
  private double median;
  private double sd;
  private double low = Double.NEGATIVE_INFINITY;
  private double high = Double.POSITIVE_INFINITY;
  private boolean crossed;

  Fences(double[] column) {
    this.column = column;
    Runs runs = Runs.of(column, codes);
    if (!place(runs)) {
      return;
    }
    Map<Double, List<Integer>> beyond = new HashMap<>();
    for (int i = 0; i < runs.count(); i++) {
      double value = runs.values()[i];
      if (Math.abs(value - median) > UNUSUAL * sd) {
        runs.mark(i, column, unusual);
      }
      if (side(value) != 0) {
        beyond.computeIfAbsent(value + 0.0, key -> new ArrayList<>()).add(i);
      }
    }
    crossed = !beyond.isEmpty();
    for (List<Integer> equal : beyond.values()) {
      if (isCode(runs, equal)) {
        equal.forEach(i -> runs.mark(i, column, codes));
      }
    }
    unusual.andNot(codes);
  }

  /**
   * Whether these runs of one value are a fault code. A gauge's limit is approached gradually, and
   * a shop's closing hours come regularly.
   */
  private boolean isCode(Runs runs, List<Integer> equal) {
    double[] values = runs.values();
    double value = values[equal.get(0)];
    int readings = 0;
    int abrupt = 0;
    List<Excursion> visits = new ArrayList<>();
    for (int i : equal) {
      readings += runs.lengths()[i];
      abrupt += i == 0 ? 0 : isAbrupt(value, values[i - 1]) ? 1 : -1;
      abrupt += i == runs.count() - 1 ? 0 : isAbrupt(value, values[i + 1]) ? 1 : -1;
      visits.add(new Excursion(i, i + 1, runs.starts()[i], value - median));
    }
    return abrupt >= 0
        && (size(value) > ABSURD ? readings >= 2 : readings >= 3 && !areRegular(visits));
  }

  /** Places the fences, and returns false if the series has too few values to have any. */
  private boolean place(Runs runs) {
    double[] sorted = runs.sortedValues();
    double[] distinct = sorted.clone();
    int count = 0;
    for (double value : sorted) {
      if (count == 0 || value != distinct[count - 1]) {
        distinct[count++] = value;
      }
    }
    if (count < FEWEST_VALUES) {
      return false;
    }
    median = distinct[(count - 1) / 2] / 2 + distinct[count / 2] / 2;
    int rank = Math.max(1, count / 8);
    double below = (median - distinct[rank]) / OCTILE;
    double above = (distinct[count - 1 - rank] - median) / OCTILE;
    sd = below / 2 + above / 2;
    // The quantiles of a few values are uncertain.
    double reach = FENCE * (1 + Math.pow(12.0 / count, 3));
    boolean intermittent = runs.isIntermittent(sorted);
    low = median - reach * width(below, above, intermittent);
    high = median + reach * width(above, below, intermittent);
    return sd > 0;
  }

  /** Widens the longer side by the skew, and more for showers, which say little of storms. */
  private double width(double side, double otherSide, boolean intermittent) {
    if (side > otherSide * Robust.OFF_GRID) {
      return side * Math.min(side / otherSide, MOST_SKEW) * (intermittent ? 3 : 1);
    }
    return intermittent && otherSide > 2 * Robust.OFF_GRID * side
        ? side
        : sd * (intermittent ? 3 : 1);
  }

  private int side(double value) {
    return value > high ? 1 : value < low ? -1 : 0;
  }

  private double size(double value) {
    return Math.abs(value - median) / sd;
  }

  /** Whether one change covers most of the way between the median and a value. */
  private boolean isAbrupt(double value, double neighbour) {
    return Math.abs(value - neighbour) > 0.6 * Robust.OFF_GRID * Math.abs(value - median);
  }

  void join(Crowd crowd) {
    unusual.stream().forEach(t -> crowd.add(t, size(column[t] * Runs.SHRINK)));
  }

  /** Returns the fault codes, and the abrupt excursions that are neither shared nor regular. */
  BitSet faults(Crowd crowd) {
    BitSet faults = (BitSet) codes.clone();
    if (!crossed) {
      return faults;
    }
    Runs runs = Runs.of(column, codes);
    List<Excursion> excursions = abruptExcursions(runs);
    if (areRegular(excursions)) {
      double[] heights = excursions.stream().mapToDouble(Excursion::height).toArray();
      double usual = Robust.median(heights, 0, heights.length);
      excursions.removeIf(excursion -> Math.abs(Math.log(excursion.height() / usual)) < 1);
    }
    for (Excursion excursion : excursions) {
      int shared = 0;
      for (int i = excursion.from(); i < excursion.to(); i++) {
        shared += crowd.shares(runs.starts()[i], size(runs.values()[i])) ? 1 : -1;
      }
      for (int i = excursion.from(); shared < 0 && i < excursion.to(); i++) {
        runs.mark(i, column, faults);
      }
    }
    return faults;
  }

  private List<Excursion> abruptExcursions(Runs runs) {
    List<Excursion> excursions = new ArrayList<>();
    double[] values = runs.values();
    for (int from = 0, to = 0; from < runs.count(); from = to) {
      int side = side(values[from]);
      while (to < runs.count() && side(values[to]) == side) {
        to++;
      }
      boolean brief = to - from <= LONGEST_AT_END;
      if (side != 0
          && (from == 0 ? brief : isAbrupt(values[from], values[from - 1]))
          && (to == runs.count() ? brief : isAbrupt(values[to - 1], values[to]))) {
        excursions.add(new Excursion(from, to, runs.starts()[from], values[from] - median));
      }
    }
    return excursions;
  }

  /** Whether most excursions come at one interval and are alike, as December's peaks are. */
  private static boolean areRegular(List<Excursion> excursions) {
    int count = excursions.size() - 1;
    if (count < 2) {
      return false;
    }
    int[] intervals = new int[count];
    Arrays.setAll(intervals, i -> excursions.get(i + 1).step() - excursions.get(i).step());
    int usual = Arrays.stream(intervals).sorted().toArray()[(count - 1) / 2];
    int regular = 0;
    for (int i = 0; i < count; i++) {
      double ratio = excursions.get(i + 1).height() / excursions.get(i).height();
      boolean onTime = Math.abs(intervals[i] - usual) <= (usual + 10) / 25;
      regular += onTime && Math.abs(Math.log(ratio)) < 0.5 ? 1 : 0;
    }
    return regular >= 2 && 2 * regular > count;
  }
}
