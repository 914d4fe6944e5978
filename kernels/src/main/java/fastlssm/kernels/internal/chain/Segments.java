package fastlssm.kernels.internal.chain;

import fastlssm.kernels.internal.plan.Plan;

/**
 * How a chain is cut into segments of equal length, one for each lane of each thread. The states
 * past the chain's end are padding: identity blocks that are coupled to nothing.
 *
 * @param states the length of the chain
 * @param lanes the segments in a group
 * @param groups the number of groups, one for each thread
 * @param length the states in a segment
 */
public record Segments(int states, int lanes, int groups, int length) {
  public static Segments of(int states, Plan plan) {
    int lanes = plan.arithmetic().lanes();
    long count = (long) lanes * plan.threads();
    return new Segments(states, lanes, plan.threads(), (int) ((states + count - 1) / count));
  }

  int count() {
    return lanes * groups;
  }

  /** Returns the state that a lane holds at a step. */
  public int state(int group, int lane, int step) {
    return (group * lanes + lane) * length + step;
  }
}
