package fastlssm.internal.vb;

import fastlssm.internal.em.Loop;
import fastlssm.kernels.internal.backend.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one iteration of VB-EM.
 *
 * @param parameters the updated and rotated parameters
 * @param bound the lower bound
 * @param rounding how far the bound may be off through rounding
 * @param readings the number of readings that it is a bound for
 */
public record Iteration(Parameters parameters, double bound, double rounding, long readings) {
  /** Finishes an iteration whose states have been smoothed, on the calling thread. */
  public static Iteration after(
      Moments smoothed, Parameters previous, Prior prior, @Nullable Arithmetic rotator) {
    return after(smoothed, previous, prior, rotator, SeriesLoop.SERIAL);
  }

  /**
   * Finishes an iteration whose states have been smoothed. The series' sums are never rotated,
   * since their share of the bound is the same in every basis.
   *
   * @param rotator the arithmetic for the rotation, or null to leave it out
   */
  public static Iteration after(
      Moments smoothed,
      Parameters previous,
      Prior prior,
      @Nullable Arithmetic rotator,
      SeriesLoop loop) {
    Parameters parameters = previous.updatedFrom(smoothed, prior, loop);
    double bound = LowerBound.readings(parameters, smoothed, prior, loop);
    Moments states = smoothed.ofStates();
    if (rotator != null) {
      Rotation rotation = Rotation.maximising(rotator, parameters, states, prior);
      parameters = rotation.apply(parameters, prior, loop);
      states = rotation.apply(states);
    }
    bound += LowerBound.latent(parameters, states, prior);
    if (!Double.isFinite(bound)) {
      throw Breakdown.overall("the lower bound is " + bound);
    }
    double rounding = LowerBound.rounding(parameters, smoothed, states.after());
    return new Iteration(parameters, bound, rounding, smoothed.readings());
  }

  /**
   * Returns this in the terms of the EM loop. The allowance for rounding is capped, since a fit
   * whose bound is mostly rounding has failed.
   */
  public Loop.Iterate<Parameters> iterate() {
    double count = (double) readings;
    return new Loop.Iterate<>(parameters, bound, Math.min(rounding, 1e-6 * count), count);
  }
}
