package fastlssm;

import fastlssm.internal.fit.Decomposition;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.variables.HalfWidth;
import fastlssm.internal.variables.Predictive;
import java.util.List;
import java.util.Objects;

/**
 * What a model expects after the end of a panel. Step 0 is the first after it, and the series are
 * in the order of {@link FittedModel#names}. Immutable and thread-safe.
 */
public final class Forecast {
  private final Frame future;
  private final List<Predictive> estimates;

  Forecast(Decomposition parts) {
    future = parts.readings().frames().get(0);
    estimates = parts.predictive(0);
  }

  /** Returns H, the number of steps. */
  public int steps() {
    return future.steps();
  }

  /** Returns the series' names. */
  public List<String> names() {
    return future.names();
  }

  /** Returns the times of the steps. */
  public Timeline timeline() {
    return future.timeline();
  }

  /**
   * Returns the expected reading, in the series' unit; NaN for a series that had none to fit.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double mean(int step, int series) {
    return estimates.get(series).mean(Objects.checkIndex(step, steps()));
  }

  /**
   * Returns the standard deviation of a future reading, noise included.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double standardDeviation(int step, int series) {
    return estimates.get(series).deviation(Objects.checkIndex(step, steps()), true);
  }

  /**
   * Returns the standard deviation of the signal, which is the reading without its noise.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   */
  public double signalDeviation(int step, int series) {
    return estimates.get(series).deviation(Objects.checkIndex(step, steps()), false);
  }

  /**
   * Returns the lower end of the central interval that holds a reading with a probability.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   * @param probability between 0 and 1, such as 0.95
   */
  public double lower(int step, int series, double probability) {
    return estimates
        .get(series)
        .quantile(Objects.checkIndex(step, steps()), -HalfWidth.of(probability));
  }

  /**
   * Returns the upper end of the central interval that holds a reading with a probability.
   *
   * @param step h, from 0 to H − 1
   * @param series m, from 0 to M − 1
   * @param probability between 0 and 1, such as 0.95
   */
  public double upper(int step, int series, double probability) {
    return estimates
        .get(series)
        .quantile(Objects.checkIndex(step, steps()), HalfWidth.of(probability));
  }
}
