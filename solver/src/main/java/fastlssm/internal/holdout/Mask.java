package fastlssm.internal.holdout;

import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Hides readings in the pattern of a panel's own gaps, by copying those to other times. A copy
 * keeps its length, its time of day and the gaps that begin beside it in other series, since all
 * three decide how hard it is to fill.
 */
public final class Mask {
  /** The share of the cells that is hidden. */
  private static final double HIDDEN = 0.12;

  /** Every panel is taken to have this share of its cells in further gaps, of every kind. */
  private static final double FEW = 0.002;

  /** This share of the copies moves to other series, so that each series is tested. */
  private static final double MOVED = 0.25;

  /** No hidden gap is longer than this share of the sequence that it is hidden in. */
  private static final int LONGEST = 6;

  /** Nor does one hold more than 1 in this many hidden cells, so that a few cannot decide. */
  private static final int FEWEST_GAPS = 60;

  /** Consecutive missing steps of one series, which is given by its place in {@link #series}. */
  private record Gap(int series, int from, int length) {}

  private final Sequences data;
  private final int[] series;
  private final int period;
  private final int outage;

  /** The gaps that are copied together, by sequence and group. */
  private final List<Map<Integer, List<Gap>>> groups = new ArrayList<>();

  /** The cells at hours when their series is ever read, and those of them that the gaps hold. */
  private double cells;

  private double missing;

  /**
   * Finds the gaps.
   *
   * @param series those that take part, in an order that does not depend on that of the columns
   * @param period the steps in the shortest cycle, or 1
   */
  public Mask(Sequences data, int[] series, int period) {
    this.data = data;
    this.series = series;
    this.period = period;
    outage = Math.max(6, period);
    data.frames().forEach(frame -> groups.add(gaps(frame)));
  }

  private Map<Integer, List<Gap>> gaps(Frame frame) {
    double share = HIDDEN * (double) data.steps() * series.length / FEWEST_GAPS;
    int longest = (int) Math.min(Math.max(outage, share), longest(frame));
    int width = Math.min(2 * outage + 1, longest(frame));
    Map<Integer, List<Gap>> found = new TreeMap<>();
    for (int i = 0; i < series.length; i++) {
      double[] column = frame.columns()[series[i]];
      boolean[] read = phasesRead(column, unit(frame));
      cells += count(read, 0, column.length);
      for (int n = 0, from = 0; n <= column.length; n++) {
        if (n == column.length || !Double.isNaN(column[n])) {
          // Hours at which a series is never read, such as a car park's nights, start no gap.
          while (from < n && !read[from % read.length]) {
            from++;
          }
          if (n > from) {
            Gap gap = new Gap(i, from, Math.min(longest, n - from));
            found.computeIfAbsent(from / width, group -> new ArrayList<>()).add(gap);
            missing += count(read, from, from + gap.length);
          }
          from = n + 1;
        }
      }
    }
    return found;
  }

  /** Returns whether a series has any reading at each phase of a cycle. */
  private static boolean[] phasesRead(double[] column, int period) {
    boolean[] read = new boolean[period];
    for (int n = 0; n < column.length; n++) {
      read[n % period] |= !Double.isNaN(column[n]);
    }
    return read;
  }

  /** Counts the steps of a stretch that fall on phases which are read. */
  private static int count(boolean[] read, int from, int to) {
    int count = 0;
    for (int n = from; n < to; n++) {
      count += read[n % read.length] ? 1 : 0;
    }
    return count;
  }

  /** Returns the steps of which a copy is moved by a whole number. */
  private int unit(Frame frame) {
    return frame.steps() >= 3 * period ? period : 1;
  }

  private static int longest(Frame frame) {
    return Math.max(1, frame.steps() / LONGEST);
  }

  /** Returns a copy of the data with more gaps. A series keeps at least half of its readings. */
  public Sequences hide(long seed) {
    Sequences copy = data.map(frame -> frame.slice(0, frame.steps()));
    double copies = HIDDEN * cells / (missing + FEW * cells);
    for (int s = 0; s < groups.size(); s++) {
      Frame frame = copy.frames().get(s);
      long stream = (seed * groups.size() + s) << 32;
      // Each group has a random stream of its own, so that one more gap moves no other copy.
      groups
          .get(s)
          .forEach(
              (group, gaps) -> copy(gaps, copies, frame, new SplittableRandom(stream + group)));
      SplittableRandom random = new SplittableRandom(stream - 1);
      double extra = FEW * copies * frame.steps() * series.length;
      int length = Math.min(outage, longest(frame));
      scatter(1, 1, extra / 2, frame, random.split());
      scatter(1, length, extra / 4, frame, random.split());
      scatter(series.length, length, extra / 4, frame, random.split());
    }
    for (int m : series) {
      if (readings(copy, m) < Math.max(3, readings(data, m) / 2)) {
        for (int s = 0; s < copy.frames().size(); s++) {
          double[] whole = data.pieces(m).get(s);
          System.arraycopy(whole, 0, copy.pieces(m).get(s), 0, whole.length);
        }
      }
    }
    return copy;
  }

  /** Copies a group of gaps, so many times on average, each time by a whole number of cycles. */
  private void copy(List<Gap> gaps, double copies, Frame frame, SplittableRandom random) {
    int unit = unit(frame);
    int cycles = frame.steps() / unit;
    for (double left = copies - random.nextDouble(); left > 0; left--) {
      long shift = (long) unit * (1 + random.nextInt(Math.max(1, cycles - 1)));
      int turn = random.nextDouble() < MOVED ? random.nextInt(series.length) : 0;
      for (Gap gap : gaps) {
        hide(
            frame,
            gap.series + turn,
            (int) ((gap.from + shift) % ((long) cycles * unit)),
            gap.length);
      }
    }
  }

  /** Hides about so many cells, in gaps of one length that each span some series. */
  private void scatter(int width, int length, double wanted, Frame frame, SplittableRandom random) {
    for (double left = wanted / width / length - random.nextDouble(); left > 0; left--) {
      int first = random.nextInt(series.length);
      int from = random.nextInt(frame.steps() - length + 1);
      for (int i = 0; i < width; i++) {
        hide(frame, first + i, from, length);
      }
    }
  }

  private void hide(Frame frame, int place, int from, int length) {
    int to = Math.min(frame.steps(), from + length);
    Arrays.fill(frame.columns()[series[place % series.length]], from, to, Double.NaN);
  }

  /** Returns the number of readings of a series. */
  public static long readings(Sequences data, int series) {
    long count = 0;
    for (double[] piece : data.pieces(series)) {
      for (double y : piece) {
        count -= Gaps.present(y);
      }
    }
    return count;
  }
}
