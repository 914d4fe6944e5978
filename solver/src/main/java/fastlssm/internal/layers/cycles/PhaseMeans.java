package fastlssm.internal.layers.cycles;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One series' mean at each phase of a {@link Season}, and tables of the noise in those means.
 *
 * <p>The cycles are dealt into groups, and each noise table holds one group's deviations from the
 * means. They are scaled as in a cluster-robust variance, so that for any linear function of the
 * means, the squares of that function of the tables add up to its variance. That holds whatever the
 * gaps and the autocorrelation are.
 *
 * @param means by entry; 0 where there is no reading
 * @param noise by group and entry
 * @param variance the mean square of the readings
 */
record PhaseMeans(double[] means, double[][] noise, double variance) {
  static final int GROUPS = 6;

  /**
   * Tabulates a series about its moving average over one period, which takes out slow changes.
   *
   * @param slots for each piece and step, group × size + entry
   */
  static PhaseMeans of(List<double[]> pieces, List<int[]> slots, int size, int period) {
    double[] means = new double[size];
    double[] sums = new double[GROUPS * size];
    double[] counts = new double[GROUPS * size];
    double[] table = new double[GROUPS * size];
    double squares = 0;
    List<Piece> compact = new ArrayList<>();
    for (int s = 0; s < pieces.size(); s++) {
      compact.add(new Piece(pieces.get(s), slots.get(s), period));
      squares += compact.get(s).count(counts);
    }
    // Beside a gap the moving average holds part of the cycle, which a second round takes out.
    for (int round = 0; round < 2; round++) {
      Arrays.fill(sums, 0);
      for (int group = 0; group < GROUPS; group++) {
        System.arraycopy(means, 0, table, group * size, size);
      }
      for (Piece piece : compact) {
        piece.addDepartures(table, sums);
      }
      for (int entry = 0; entry < size; entry++) {
        means[entry] = total(sums, entry, size) / Math.max(1, total(counts, entry, size));
      }
    }
    double[][] noise = new double[GROUPS][size];
    double needed = 0;
    double measured = 0;
    for (int entry = 0; entry < size; entry++) {
      double count = total(counts, entry, size);
      double pairs = count * count;
      for (int slot = entry; slot < counts.length; slot += size) {
        pairs -= counts[slot] * counts[slot];
      }
      needed += count > 0 ? 1 / count : 0;
      measured += pairs > 0 ? 1 / count : 0;
      for (int g = 0; g < GROUPS && pairs > 0; g++) {
        int slot = g * size + entry;
        noise[g][entry] = (sums[slot] - counts[slot] * means[entry]) / Math.sqrt(pairs);
      }
    }
    // A phase that only one group saw shows no noise, though it has as much as the others.
    double factor = measured > 0 ? Math.sqrt(needed / measured) : 0;
    Arrays.setAll(noise, g -> Matrices.scaled(factor, noise[g]));
    return new PhaseMeans(
        measured > 0 ? means : new double[size],
        noise,
        squares / Math.max(1, Arrays.stream(counts).sum()));
  }

  /** Returns how the days of a week differ. What they share is the daily cycle's. */
  PhaseMeans contrasting(int days) {
    return days == 1
        ? this
        : new PhaseMeans(
            contrasts(means, days),
            Arrays.stream(noise).map(table -> contrasts(table, days)).toArray(double[][]::new),
            variance);
  }

  private static double[] contrasts(double[] table, int days) {
    int phases = table.length / days;
    double[] contrasts = new double[table.length];
    Arrays.setAll(contrasts, i -> table[i] - total(table, i % phases, phases) / days);
    return contrasts;
  }

  private static double total(double[] bySlot, int entry, int size) {
    double sum = 0;
    for (int slot = entry; slot < bySlot.length; slot += size) {
      sum += bySlot[slot];
    }
    return sum;
  }

  /** The readings of one piece, without its gaps. */
  private static final class Piece {
    private final double[] y;
    private final int[] slots;
    private final int[] steps;
    private final int width;

    /** For each step, the readings before it. */
    private final int[] before;

    /** For each reading, the sum of those before it, less the table's entries. */
    private final double[] running;

    Piece(double[] y, int[] slots, int period) {
      this.y = y;
      this.slots = slots;
      steps = Gaps.readings(y);
      width = Math.min(period, y.length);
      before = new int[y.length + 1];
      running = new double[steps.length + 1];
      for (int n = 0, count = 0; n < y.length; n++) {
        count -= (int) Gaps.present(y[n]);
        before[n + 1] = count;
      }
    }

    /** Counts the readings in each slot, and returns the sum of their squares. */
    double count(double[] counts) {
      double squares = 0;
      for (int n : steps) {
        counts[slots[n]]++;
        squares += y[n] * y[n];
      }
      return squares;
    }

    /** Adds each reading, less the moving average of what a table leaves, to its slot's sum. */
    void addDepartures(double[] table, double[] sums) {
      double sum = 0;
      for (int j = 0; j < steps.length; j++) {
        sum += y[steps[j]] - table[slots[steps[j]]];
        running[j + 1] = sum;
      }
      for (int n : steps) {
        int end = Math.min(y.length, Math.max(width, n + (width + 1) / 2));
        int from = before[end - width];
        int to = before[end];
        sums[slots[n]] += y[n] - (running[to] - running[from]) / (to - from);
      }
    }
  }
}
