package fastlssm.internal.em;

import fastlssm.Progress;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * When an iterative fit stops, and whom it tells.
 *
 * @param iterations the most to run
 * @param tolerance the gain in the objective, for each reading, below which it has converged
 * @param listener hears of each iteration
 * @param cancellation is asked after each iteration
 */
public record Stopping(
    int iterations, double tolerance, Consumer<Progress> listener, BooleanSupplier cancellation) {
  /** Checks the arguments. */
  public Stopping {
    if (iterations < 1) {
      throw new IllegalArgumentException("iterations must be at least 1, not " + iterations);
    }
    if (!Double.isFinite(tolerance) || tolerance < 0) {
      throw new IllegalArgumentException(
          "tolerance must be finite and 0 or more, not " + tolerance);
    }
    Objects.requireNonNull(listener, "listener");
    Objects.requireNonNull(cancellation, "cancellation");
  }

  /** Returns a rule that tells nobody. */
  public static Stopping after(int iterations, double tolerance) {
    return new Stopping(iterations, tolerance, progress -> {}, () -> false);
  }

  /** Returns whether the caller has cancelled, or interrupted this thread. */
  public boolean cancelled() {
    return cancellation.getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  /** Returns a copy with another limit. */
  public Stopping withIterations(int iterations) {
    return new Stopping(iterations, tolerance, listener, cancellation);
  }

  /** Returns a copy with another tolerance. */
  public Stopping withTolerance(double tolerance) {
    return new Stopping(iterations, tolerance, listener, cancellation);
  }

  /** Returns a copy with another listener. */
  public Stopping withListener(Consumer<Progress> listener) {
    return new Stopping(iterations, tolerance, listener, cancellation);
  }

  /** Returns a copy with another cancellation. */
  public Stopping withCancellation(BooleanSupplier cancellation) {
    return new Stopping(iterations, tolerance, listener, cancellation);
  }
}
