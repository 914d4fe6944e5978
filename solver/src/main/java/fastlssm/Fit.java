package fastlssm;

import fastlssm.internal.fit.Decomposition;
import fastlssm.internal.fit.Fitter;
import fastlssm.internal.layers.Search;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted model, its estimates for the data, and how the fit went. Immutable and thread-safe. */
public final class Fit {
  private final FittedModel model;
  private final List<Estimates> estimates;
  private final Search search;
  private final Plan plan;
  private final List<HeldOutError> heldOut;
  private final List<String> warnings;

  Fit(Fitter.Result result, List<Panel> panels, Execution execution) {
    Decomposition parts = result.estimates();
    model = new FittedModel(parts.endingAt(panels.size() - 1, execution));
    estimates =
        IntStream.range(0, panels.size())
            .mapToObj(s -> new Estimates(parts, s, panels.get(s), execution))
            .toList();
    search = result.search();
    plan = result.plan();
    heldOut = result.heldOut();
    warnings = List.copyOf(result.warnings());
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

  /**
   * Forecasts the steps after the last panel.
   *
   * @param steps H, the number of steps ahead, at least 1
   */
  public Forecast forecast(int steps) {
    return model.forecast(steps);
  }

  /**
   * Forecasts the steps after the last panel, given the future values of the known inputs.
   *
   * @param steps H, the number of steps ahead, at least 1
   * @param inputs as for {@link FittedModel#forecast(int, Panel)}
   */
  public Forecast forecast(int steps, Panel inputs) {
    return model.forecast(steps, inputs);
  }

  /**
   * Returns the expected value of a cell of the first panel without its noise, in the series' unit.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double mean(int step, int series) {
    return estimates().mean(step, series);
  }

  /**
   * Returns the predictive standard deviation of a reading of the first panel, noise included, in
   * the series' unit.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double standardDeviation(int step, int series) {
    return estimates().standardDeviation(step, series);
  }

  /**
   * Returns the lower bound on the log evidence of the series as the state-space model saw them.
   */
  public double bound() {
    return search.bound();
  }

  /** Returns the number of random starts that ran. */
  public int starts() {
    return search.starts();
  }

  /** Returns the iterations of the start that was kept. The progress listener hears every start. */
  public List<Progress> trace() {
    return List.copyOf(search.best().trace());
  }

  /**
   * Returns each series' error on readings that were hidden from a trial of the chosen model,
   * beside that of linear interpolation. The plain model hides none, and so has none.
   */
  public List<HeldOutError> heldOut() {
    return heldOut;
  }

  /** Returns why the fit ended. */
  public StopReason stopReason() {
    return search.stop();
  }

  /** Returns the back end that ran the smoother; never {@code AUTO}. */
  public Backend backend() {
    return plan.arithmetic().backend();
  }

  /** Returns the number of threads that ran the smoother. */
  public int threads() {
    return plan.threads();
  }

  /** Returns what the user should know, such as series that were left out. */
  public List<String> warnings() {
    return warnings;
  }
}
