package fastlssm.data.internal.score;

import fastlssm.Outlier;
import fastlssm.Panel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The parts of a panel that are fitted or scored. */
public final class Panels {
  private Panels() {}

  /** Returns the first rows of a panel, with its times and its clock. */
  public static Panel head(Panel panel, int steps) {
    Panel head = Panel.of(steps, panel.names(), panel::value).withTimeline(panel.timeline());
    return panel.localClock().map(head::withLocalClock).orElse(head);
  }

  /** Returns a panel with a gap in place of each outlier. */
  public static Panel without(Panel panel, List<Outlier> outliers) {
    BitSet[] faults = new BitSet[panel.series()];
    Arrays.setAll(faults, m -> new BitSet());
    outliers.forEach(outlier -> faults[outlier.series()].set(outlier.step()));
    return panel.withCells((n, m) -> faults[m].get(n) ? Double.NaN : panel.value(n, m));
  }

  /** Returns each series' standard deviation in the first rows, or NaN if it has no reading. */
  public static double[] deviations(Panel panel, int steps) {
    return IntStream.range(0, panel.series())
        .mapToDouble(
            m ->
                deviation(
                    IntStream.range(0, steps)
                        .mapToDouble(n -> panel.value(n, m))
                        .filter(y -> !Double.isNaN(y))
                        .toArray()))
        .toArray();
  }

  private static double deviation(double[] readings) {
    // Measured from the first reading, a constant series has a deviation of exactly 0.
    double[] shifted = Arrays.stream(readings).map(y -> y - readings[0]).toArray();
    double mean = Arrays.stream(shifted).average().orElse(Double.NaN);
    return Math.sqrt(
        Arrays.stream(shifted).map(y -> (y - mean) * (y - mean)).average().orElse(Double.NaN));
  }
}
