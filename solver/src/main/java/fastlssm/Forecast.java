package fastlssm;

import java.util.List;
import org.apache.commons.numbers.gamma.InverseErf;

/**
 * What a model expects after the end of a panel. Step 0 is the first after it, and the series are
 * in the order of {@link FittedModel#names}. Immutable and thread-safe.
 */
public final class Forecast {
  private final Estimates estimates;

  Forecast(Estimates estimates) {
    this.estimates = estimates;
  }

  /** Returns the number of steps. */
  public int steps() {
    return estimates.panel().steps();
  }

  /** Returns the series' names. */
  public List<String> names() {
    return estimates.panel().names();
  }

  /** Returns the times of the steps. */
  public Timeline timeline() {
    return estimates.panel().timeline();
  }

  /** Returns the expected reading; NaN for a series that had none to fit. */
  public double mean(int step, int series) {
    return estimates.mean(step, series);
  }

  /** Returns the standard deviation of a future reading, noise included. */
  public double standardDeviation(int step, int series) {
    return estimates.standardDeviation(step, series);
  }

  /** Returns the standard deviation of the signal, which is the reading without its noise. */
  public double signalDeviation(int step, int series) {
    return estimates.signalDeviation(step, series);
  }

  /** Returns the lower end of the central interval that holds a reading with a probability. */
  public double lower(int step, int series, double probability) {
    return mean(step, series) - quantile(probability) * standardDeviation(step, series);
  }

  /** Returns the upper end of that interval. */
  public double upper(int step, int series, double probability) {
    return mean(step, series) + quantile(probability) * standardDeviation(step, series);
  }

  private static double quantile(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "the probability must be between 0 and 1, not " + probability);
    }
    return Math.sqrt(2) * InverseErf.value(probability);
  }
}
