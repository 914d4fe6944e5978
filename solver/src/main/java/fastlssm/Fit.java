package fastlssm;

import fastlssm.internal.vb.Ascent;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;

/** A fitted model, its estimates for the data, and how the fit went. Immutable and thread-safe. */
public final class Fit {
  private final FittedModel model;
  private final List<Estimates> estimates;
  private final List<Progress> trace;
  private final double bound;
  private final StopReason stop;
  private final Backend backend;
  private final int threads;
  private final List<String> warnings;

  Fit(
      FittedModel model,
      List<Estimates> estimates,
      Ascent ascent,
      Plan plan,
      List<String> warnings) {
    this.model = model;
    this.estimates = List.copyOf(estimates);
    this.warnings = List.copyOf(warnings);
    trace = List.copyOf(ascent.trace());
    bound = ascent.last().bound();
    stop = ascent.stop();
    backend = plan.arithmetic().backend();
    threads = plan.threads();
  }

  /** Returns the parameters. */
  public FittedModel model() {
    return model;
  }

  /** Returns the estimates for the panel, or for the first of several. */
  public Estimates estimates() {
    return estimates.get(0);
  }

  /** Returns the estimates for each panel. */
  public List<Estimates> allEstimates() {
    return estimates;
  }

  /** Returns {@link FittedModel#forecast} of the {@link #model()}. */
  public Forecast forecast(int steps) {
    return model.forecast(steps);
  }

  /** Returns {@link Estimates#mean} of the {@link #estimates()}. */
  public double mean(int step, int series) {
    return estimates().mean(step, series);
  }

  /** Returns {@link Estimates#standardDeviation} of the {@link #estimates()}. */
  public double standardDeviation(int step, int series) {
    return estimates().standardDeviation(step, series);
  }

  /**
   * Returns the lower bound on the log evidence of the series as the state-space model saw them.
   */
  public double bound() {
    return bound;
  }

  /** Returns each iteration that ran. */
  public List<Progress> trace() {
    return trace;
  }

  /** Returns why the fit ended. */
  public StopReason stopReason() {
    return stop;
  }

  /** Returns the back end that ran the smoother; never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /** Returns the number of threads that ran the smoother. */
  public int threads() {
    return threads;
  }

  /** Returns what the user should know, such as series that were left out. */
  public List<String> warnings() {
    return warnings;
  }
}
