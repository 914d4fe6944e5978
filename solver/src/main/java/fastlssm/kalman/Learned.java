package fastlssm.kalman;

import fastlssm.Progress;
import fastlssm.StopReason;
import java.util.List;

/** The result of EM. Immutable. */
public final class Learned {
  private final Smoothed smoothed;
  private final List<Progress> trace;
  private final StopReason stop;

  Learned(Smoothed smoothed, List<Progress> trace, StopReason stop) {
    this.smoothed = smoothed;
    this.trace = List.copyOf(trace);
    this.stop = stop;
  }

  /** Returns the system learned. If the likelihood fell, it is the one before the fall. */
  public LinearSystem system() {
    return smoothed.problem.system();
  }

  /** Returns the states and the log-likelihood under {@link #system}. */
  public Smoothed smoothed() {
    return smoothed;
  }

  /** Returns every iteration that ran. Its {@code bound} is the log-likelihood after it. */
  public List<Progress> trace() {
    return trace;
  }

  /** Returns why EM ended. */
  public StopReason stopReason() {
    return stop;
  }
}
