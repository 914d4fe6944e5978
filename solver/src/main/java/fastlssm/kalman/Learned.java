package fastlssm.kalman;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.kalman.KalmanEm;
import java.util.List;

/** The result of EM. Immutable. */
public final class Learned {
  private final KalmanEm.Result run;
  private final LinearSystem system;
  private final Smoothed smoothed;

  Learned(KalmanEm.Result run) {
    this.run = run;
    system = new LinearSystem(run.posterior().problem().system());
    smoothed = new Smoothed(run.posterior());
  }

  /** Returns the system learned. If the likelihood fell, it is the one before the fall. */
  public LinearSystem system() {
    return system;
  }

  /** Returns the states and the log-likelihood under {@link #system}. */
  public Smoothed smoothed() {
    return smoothed;
  }

  /** Returns every iteration that ran. Its {@code bound} is the log-likelihood after it. */
  public List<Progress> trace() {
    return run.trace();
  }

  /** Returns why EM ended. */
  public StopReason stopReason() {
    return run.stop();
  }

  /** Returns what the user should know, in words for people, such as a series that was left out. */
  public List<String> warnings() {
    return run.warnings();
  }
}
