package fastlssm;

import fastlssm.internal.fit.Decomposition;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.gamma.InverseErf;

/**
 * What a model expects after the end of a panel. Step 0 is the first after it, and the series are
 * in the order of {@link FittedModel#names}. Immutable and thread-safe.
 */
public final class Forecast {
  private final Decomposition parts;

  Forecast(Decomposition parts) {
    this.parts = parts;
  }

  /** Returns H, the number of steps. */
  public int steps() {
    return parts.data().frames().get(0).steps();
  }

  /** Returns the series' names. */
  public List<String> names() {
    return parts.data().names();
  }

  /** Returns the times of the steps. */
  public Timeline timeline() {
    return parts.data().frames().get(0).timeline();
  }

  /**
   * Returns the expected reading, in the series' unit; NaN for a series that had none to fit.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double mean(int step, int series) {
    return parts.expected(0, parts.series().get(series), Objects.checkIndex(step, steps()));
  }

  /**
   * Returns the standard deviation of a future reading, noise included.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double standardDeviation(int step, int series) {
    return parts.deviation(0, parts.series().get(series), Objects.checkIndex(step, steps()), true);
  }

  /**
   * Returns the standard deviation of the signal, which is the reading without its noise.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double signalDeviation(int step, int series) {
    return parts.deviation(0, parts.series().get(series), Objects.checkIndex(step, steps()), false);
  }

  /**
   * Returns the lower end of the central interval that holds a reading with a probability.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   * @param probability between 0 and 1, such as 0.95
   */
  public double lower(int step, int series, double probability) {
    return mean(step, series) - quantile(probability) * standardDeviation(step, series);
  }

  /**
   * Returns the upper end of the central interval that holds a reading with a probability.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   * @param probability between 0 and 1, such as 0.95
   */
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
