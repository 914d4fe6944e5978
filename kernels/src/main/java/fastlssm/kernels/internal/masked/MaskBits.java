package fastlssm.kernels.internal.masked;

import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;

/**
 * One group's mask, as bits. A <i>run</i> is a stretch of steps in one lane over which the mask
 * stays the same. The products with the mask take one row for each run, so they cost little where
 * the gaps are long or few.
 */
final class MaskBits {
  /** A bit for each lane. */
  final long allLanes;

  private final int lanes;
  final int terms;
  private final int words;

  /** By step, lane and word of 32 terms. */
  private final int[] bits;

  /** For each step, a bit for each lane whose mask is not that of the step before. */
  private final long[] changes;

  /** For each step, the changes up to and including it. */
  private final int[] totals;

  private final int[] square = new int[Integer.SIZE];

  MaskBits(int lanes, int terms, int length) {
    this.lanes = lanes;
    this.terms = terms;
    allLanes = -1L >>> -lanes;
    words = words(terms);
    bits = new int[length * lanes * words];
    changes = new long[length];
    totals = new int[length];
  }

  /** Returns the number of steps. */
  int length() {
    return changes.length;
  }

  /** Returns the words that hold so many bits. */
  static int words(int bits) {
    return (bits + Integer.SIZE - 1) / Integer.SIZE;
  }

  /** Sets a state's mask from its row, in which NaN is a gap. Steps must come in order. */
  void set(int step, int lane, double[] row) {
    for (int k = 0; k < words; k++) {
      int word = 0;
      for (int m = k * Integer.SIZE, end = Math.min(terms, m + Integer.SIZE); m < end; m++) {
        word |= (int) Gaps.present(row[m]) & (1 << m);
      }
      set(step, lane, k, word);
    }
  }

  private void set(int step, int lane, int k, int word) {
    int at = (step * lanes + lane) * words + k;
    bits[at] = word;
    changes[step] |= step == 0 || word != bits[at - lanes * words] ? 1L << lane : 0;
    totals[step] = step == 0 ? 0 : totals[step - 1] + Long.bitCount(changes[step]);
  }

  /**
   * Makes this the mask of the pairs of another, which is a step shorter: step n has the terms that
   * both its steps n − 1 and n have.
   *
   * @param edges the step before the other's first, and the step after its last
   */
  void setPairs(MaskBits single, MaskBits edges) {
    int row = lanes * words;
    for (int step = 0; step < changes.length; step++) {
      for (int p = 0; p != row; p++) {
        int before = step == 0 ? edges.bits[p] : single.bits[(step - 1) * row + p];
        int after = step == changes.length - 1 ? edges.bits[row + p] : single.bits[step * row + p];
        set(step, p / words, p % words, before & after);
      }
    }
  }

  /**
   * Returns the lanes in which a run starts at a step, of a stretch that starts at {@code from}.
   */
  long starts(int step, int from) {
    return step == from ? allLanes : changes[step];
  }

  /** Returns whether every lane has one mask from step {@code from} to step {@code to}. */
  boolean constant(int from, int to) {
    return totals[to] == totals[from];
  }

  /** Returns the number of runs in a stretch. */
  int runs(int from, int count) {
    return count == 0 ? 0 : lanes + totals[from + count - 1] - totals[from];
  }

  /** Returns the runs × terms matrix of a stretch, by word and row. */
  int[] byRun(int from, int count) {
    int runs = runs(from, count);
    int[] out = new int[words * runs];
    for (int step = from, run = 0; step < from + count; step++) {
      for (long left = starts(step, from); left != 0; left &= left - 1, run++) {
        int at = (step * lanes + Long.numberOfTrailingZeros(left)) * words;
        for (int k = 0; k != words; k++) {
          out[k * runs + run] = bits[at + k];
        }
      }
    }
    return out;
  }

  /** Returns the transpose of {@link #byRun}, in the same layout. */
  int[] byTerm(int from, int count) {
    int runs = runs(from, count);
    int[] byRun = byRun(from, count);
    int[] out = new int[words(runs) * terms];
    for (int k = 0; k < words; k++) {
      for (int first = 0; first < runs; first += Integer.SIZE) {
        Arrays.fill(square, 0);
        System.arraycopy(byRun, k * runs + first, square, 0, Math.min(Integer.SIZE, runs - first));
        transpose(square);
        int term = k * Integer.SIZE;
        System.arraycopy(
            square,
            0,
            out,
            first / Integer.SIZE * terms + term,
            Math.min(Integer.SIZE, terms - term));
      }
    }
    return out;
  }

  /** Transposes 32 × 32 bits, by swapping the corners of ever smaller squares. */
  private static void transpose(int[] rows) {
    for (int half = 16, low = 0xffff; half > 0; half >>= 1, low ^= low << half) {
      for (int i = 0; i < Integer.SIZE; i = (i + half + 1) & ~half) {
        int swapped = ((rows[i] >>> half) ^ rows[i + half]) & low;
        rows[i] ^= swapped << half;
        rows[i + half] ^= swapped;
      }
    }
  }
}
