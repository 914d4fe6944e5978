package fastlssm.internal.hierarchy;

import fastlssm.Panel;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The factor on a forecaster's variances that allows for the error in its parameters. It is the
 * larger of what the length of training leads one to expect, and what recent forecasts have shown.
 * Not thread-safe.
 */
public final class Widening {
  /** The weight of the latest step, so that about the last ten count. */
  private static final double RATE = 0.1;

  /** One wild response counts as an error of at most five standard deviations. */
  private static final double LARGEST_SQUARE = 25;

  private final OptionalDouble least;
  private double recent = 1;

  /** Starts from what {@link #expected} gave, or with none leaves all variances as they are. */
  public Widening(OptionalDouble least) {
    this.least = least;
  }

  /**
   * Returns Akaike's final prediction error, (T + k)/(T − k). However many series there are, the
   * top has only T steps to learn from, and its forecast rests on k = 2d numbers: a usual value and
   * a persistence for each coefficient. Steps without a response do not count.
   */
  public static double expected(TreeData data, int d) {
    Panel y = data.responses();
    double steps =
        (double)
            IntStream.range(0, y.steps())
                .filter(
                    t -> IntStream.range(0, y.series()).anyMatch(i -> !Double.isNaN(y.value(t, i))))
                .count();
    return (steps + 2 * d) / Math.max(1, steps - 2 * d);
  }

  /** Whether {@link #add} has any effect. */
  public boolean enabled() {
    return least.isPresent();
  }

  /** Returns the factor for the next forecasts, at least 1. */
  public double factor() {
    return least.isPresent() ? Math.max(least.getAsDouble(), recent) : 1;
  }

  /** Takes a step's errors, in the model's own standard deviations and with NaN for a gap. */
  public void add(double[] errors) {
    Arrays.stream(errors)
        .filter(error -> !Double.isNaN(error))
        .map(error -> Math.min(error * error, LARGEST_SQUARE))
        .average()
        .ifPresent(square -> recent += RATE * (square - recent));
  }
}
