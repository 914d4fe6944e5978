package fastlssm.internal.variables;

/** The predictive distribution of one of the user's series at each step, in its own unit. */
public interface Predictive {
  /** Returns the expected value. */
  double mean(int step);

  /** Returns the standard deviation, with or without the noise of a reading. */
  double deviation(int step, boolean noisy);

  /** Returns the quantile that lies so many standard deviations out in a normal distribution. */
  double quantile(int step, double normal);

  /** Returns one draw of the whole series. */
  double[] draw(Draw draw);

  /** Returns the quantiles that lie so many standard deviations below and above the centre. */
  default double[] interval(int step, double normal) {
    return new double[] {quantile(step, -normal), quantile(step, normal)};
  }

  /**
   * Writes the mean, or else a reading's standard deviation, at the first {@code count} places of a
   * block.
   */
  default void estimate(CellBlock block, boolean errors, int[] places, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      int step = block.from() + places[i];
      out[places[i]] = errors ? deviation(step, true) : mean(step);
    }
  }
}
