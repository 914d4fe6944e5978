package fastlssm.internal.holdout;

import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.kernels.internal.memory.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The stretches in which a panel has no reading at all. Each is one event however many cells it
 * holds, and a {@link Mask} has too few of them to tell how large their errors are.
 *
 * @param length that of the blackout in which a typical such step lies; 0 if there is none
 * @param share of the gaps' cells that lie in blackouts
 */
public record Blackouts(int length, double share) {
  /** The fewest steps between two hidden blackouts, in which the states are found again. */
  private static final int APART = 50;

  /** Finds the blackouts of some series that have readings on both sides. */
  public static Blackouts of(Sequences data, int[] series) {
    List<Integer> lengths = new ArrayList<>();
    double gaps = 0;
    for (Frame frame : data.frames()) {
      int[] counts = new int[frame.steps()];
      for (int m : series) {
        Gaps.countReadings(frame.columns()[m], counts);
      }
      for (int n = 0, last = -1; n < counts.length; n++) {
        gaps += 1 - (double) counts[n] / series.length;
        if (counts[n] > 0 && last >= 0 && n > last + 1) {
          lengths.add(n - last - 1);
        }
        last = counts[n] > 0 ? n : last;
      }
    }
    Collections.sort(lengths);
    long steps = lengths.stream().mapToLong(length -> length).sum();
    long passed = 0;
    for (int length : lengths) {
      passed += length;
      if (2 * passed >= steps) {
        return new Blackouts(length, (double) steps / gaps);
      }
    }
    return new Blackouts(0, 0);
  }

  /** Returns a copy of some data with as many such blackouts as they have room for. */
  public Sequences hide(Sequences data) {
    return data.map(
        whole -> {
          Frame frame = whole.slice(0, whole.steps());
          int hidden = Math.min(length, frame.steps() / 4);
          int apart = Math.max(APART, hidden / 2);
          for (int from = apart; from + hidden + apart <= frame.steps(); from += hidden + apart) {
            for (double[] column : frame.columns()) {
              Arrays.fill(column, from, from + hidden, Double.NaN);
            }
          }
          return frame;
        });
  }
}
