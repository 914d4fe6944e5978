package fastlssm.kalman;

import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.internal.kalman.KalmanEm;
import java.util.List;

/** The result of EM. Immutable. */
public final class Learned {
  private final KalmanEm.Result run;
  private final LinearSystem system;
  private final List<Smoothed> smoothed;

  Learned(KalmanEm.Result run) {
    this.run = run;
    system = new LinearSystem(run.posteriors().get(0).problem().system());
    smoothed = run.posteriors().stream().map(Smoothed::new).toList();
  }

  /** Returns the system learned. If the likelihood fell, it is the one before the fall. */
  public LinearSystem system() {
    return system;
  }

  /** Returns the states and the log-likelihood under {@link #system}, of the first sequence. */
  public Smoothed smoothed() {
    return smoothed(0);
  }

  /**
   * Returns the states and the log-likelihood of one sequence.
   *
   * @param sequence its place among the panels, from 0
   */
  public Smoothed smoothed(int sequence) {
    return smoothed.get(sequence);
  }

  /** Returns the log density of the readings of all sequences. */
  public double logLikelihood() {
    return smoothed.stream().mapToDouble(Smoothed::logLikelihood).sum();
  }

  /**
   * Returns k: the entries that were learned, one triangle of a covariance, plus each sequence's
   * diffuse states.
   */
  public int parameterCount() {
    return run.parameters();
  }

  /** Returns Akaike's criterion, 2k − 2 log L. Lower is better. */
  public double aic() {
    return 2.0 * parameterCount() - 2 * logLikelihood();
  }

  /** Returns the Bayesian criterion, k log N − 2 log L, for N steps in all. Lower is better. */
  public double bic() {
    double steps = run.posteriors().stream().mapToDouble(p -> p.problem().panel().steps()).sum();
    return parameterCount() * Math.log(steps) - 2 * logLikelihood();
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
