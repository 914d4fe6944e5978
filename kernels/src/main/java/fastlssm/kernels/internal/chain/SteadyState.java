package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.backend.Arena;

/**
 * Tells when a covariance has reached its fixed point in every lane. Where the blocks of Ψ repeat,
 * the covariances of both passes converge, and from there on only the means need be computed.
 *
 * <p>A covariance is compared with its value a whole chunk earlier. If that is within rounding,
 * then each step changes it by far less than the step's own rounding errors do.
 */
final class SteadyState {
  /** The square of 2⁻⁴⁴, the change in a correlation that counts as rounding. */
  private static final double ROUNDING = 0x1p-88;

  private final Arena arena;
  private final int d;
  private final int earlier;

  SteadyState(Arena arena, int d) {
    this.arena = arena;
    this.d = d;
    earlier = arena.take((long) d * d);
  }

  /** Keeps a square covariance for the next comparison. */
  void remember(int sigma) {
    arena.copy(sigma, earlier, d * d);
  }

  /** Returns whether a square covariance is the one that was kept. */
  boolean reached(int sigma) {
    double[] w = arena.memory();
    int lanes = arena.lanes;
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        for (int lane = 0, p = (i * d + j) * lanes; lane < lanes; lane++, p++) {
          double change = w[sigma + p] - w[earlier + p];
          double first = change / w[sigma + i * (d + 1) * lanes + lane];
          if (!(first * (change / w[sigma + j * (d + 1) * lanes + lane]) <= ROUNDING)) {
            return false;
          }
        }
      }
    }
    return true;
  }
}
