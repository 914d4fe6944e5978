package fastlssm.internal.variables;

import org.apache.commons.numbers.gamma.InverseErf;

/** The standard normal quantile at the upper end of a central interval. */
public final class HalfWidth {
  /** A table asks for the same one millions of times. */
  private static volatile HalfWidth latest = new HalfWidth(0.95);

  private final double probability;
  private final double width;

  private HalfWidth(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "the probability must be between 0 and 1, not " + probability);
    }
    this.probability = probability;
    width = Math.sqrt(2) * InverseErf.value(probability);
  }

  /** Returns it for an interval's probability. */
  public static double of(double probability) {
    HalfWidth known = latest;
    if (known.probability != probability) {
      known = new HalfWidth(probability);
      latest = known;
    }
    return known.width;
  }
}
