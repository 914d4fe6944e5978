package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.memory.Lanes;
import fastlssm.kernels.internal.memory.Packed;
import org.jspecify.annotations.Nullable;

/**
 * Where a solve puts the results of each state.
 *
 * @param means μ[n], d doubles each
 * @param covariances Σ[n,n], or null if they are not wanted
 * @param packed whether each covariance is packed, rather than d × d
 * @param crosses Σ[n,n+1], d × d each, for the states with a successor; or null
 */
public record ChainResult(
    double[] means, double @Nullable [] covariances, boolean packed, double @Nullable [] crosses) {

  /** Copies one lane's step to a state, and its cross block to {@code link} if that is not −1. */
  public void take(int d, int lanes, int lane, BackwardStep step, int mean, int state, int link) {
    double[] w = step.arena.memory();
    Lanes.get(lanes, d, w, mean + lane, means, state * d);
    if (covariances != null && packed) {
      for (int i = 0, to = state * Packed.size(d); i < d; to += ++i) {
        Lanes.get(lanes, i + 1, w, step.sigma + i * d * lanes + lane, covariances, to);
      }
    } else if (covariances != null) {
      Lanes.get(lanes, d * d, w, step.sigma + lane, covariances, state * d * d);
    }
    if (crosses != null && link >= 0) {
      for (int i = 0; i < d; i++) {
        Lanes.get(d * lanes, d, w, step.cross + i * lanes + lane, crosses, (link * d + i) * d);
      }
    }
  }

  /** Returns a sink that copies one group's results here. */
  public BlockSink sink(Segments segments, int group, int d) {
    return (step, result, mean, stride) -> {
      for (int lane = 0; lane < segments.lanes(); lane++) {
        int state = segments.state(group, lane, step);
        if (state < segments.states()) {
          int link = state + 1 < segments.states() ? state : -1;
          take(d, segments.lanes(), lane, result, mean, state, link);
        }
      }
    };
  }
}
