package fastlssm.internal.panel;

import fastlssm.kernels.internal.memory.Gaps;
import java.util.Arrays;
import java.util.List;

/**
 * Evenly spaced readings of a series, in ascending order, for its quantiles and its shape.
 *
 * @param sorted up to a few thousand readings
 */
public record Sample(double[] sorted) {
  private static final int MOST_STEPS = 4001;

  /** Samples the pieces of a series, in which NaN is a gap. */
  public static Sample of(List<double[]> pieces) {
    long count = 0;
    for (double[] piece : pieces) {
      for (double y : piece) {
        count -= Gaps.present(y);
      }
    }
    double[] kept = new double[(int) Math.min(count, MOST_STEPS)];
    int size = 0;
    long credit = 0;
    for (double[] piece : pieces) {
      for (double y : piece) {
        credit += kept.length & Gaps.present(y);
        if (credit >= count && size < kept.length) {
          credit -= count;
          kept[size++] = y;
        }
      }
    }
    Arrays.sort(kept);
    return new Sample(kept);
  }

  /** Returns the reading below which a share of them lie; NaN if there are none. */
  public double quantile(double share) {
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /** Returns the readings above zero. */
  public Sample positive() {
    return new Sample(Arrays.stream(sorted).filter(y -> y > 0).toArray());
  }

  /** Returns the third moment about the mean, in standard deviations. */
  public double skewness() {
    SeriesSummary summary = SeriesSummary.of(List.of(sorted));
    return Arrays.stream(sorted)
        .map(y -> Math.pow((y - summary.mean()) / summary.deviation(), 3))
        .average()
        .orElse(0);
  }
}
