package fastlssm.hierarchy;

import fastlssm.Progress;
import fastlssm.internal.em.Resources;
import fastlssm.internal.em.Stopping;
import fastlssm.internal.hierarchy.Design;
import fastlssm.internal.hierarchy.InferenceEngine;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.ScreenedData;
import fastlssm.internal.hierarchy.TreeData;
import fastlssm.internal.hierarchy.TreeEm;
import fastlssm.internal.hierarchy.TreeFilter;
import fastlssm.internal.hierarchy.TreePosterior;
import fastlssm.internal.hierarchy.TreeSelection;
import fastlssm.internal.hierarchy.TreeStructure;
import fastlssm.internal.hierarchy.Widening;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to learn, smooth and forecast. Series i answers y = θᵢᵀx + noise, and its coefficients θᵢ
 * drift around those of its group. Immutable: each {@code with} method returns a copy.
 */
public final class HierarchicalModel {
  private final Method method;
  private final TreeStructure structure;

  private final Stopping rule;
  private final Execution execution;
  private final @Nullable Boolean outliers;
  private final boolean calibration;

  private HierarchicalModel(
      Method method,
      TreeStructure structure,
      Stopping rule,
      Execution execution,
      @Nullable Boolean outliers,
      boolean calibration) {
    this.calibration = calibration;
    this.outliers = outliers;
    this.method = Objects.requireNonNull(method);
    this.structure = structure;
    this.rule = rule;
    this.execution = execution;
  }

  /**
   * Returns a model with memory, and with shocks if the data show them. Its method and back end
   * suit the size, on all cores.
   */
  public static HierarchicalModel withDefaults() {
    return new HierarchicalModel(
        Method.AUTO,
        new TreeStructure(true, false, null, null),
        Stopping.after(200, 1e-5),
        Resources.DEFAULT,
        null,
        true);
  }

  /**
   * Sets how the states are inferred.
   *
   * @param method by default {@link Method#AUTO}
   */
  public HierarchicalModel withMethod(Method method) {
    return new HierarchicalModel(method, structure, rule, execution, outliers, calibration);
  }

  /**
   * Sets whether the levels below the top remember their past. If not, A = 0 there.
   *
   * @param memory by default true
   */
  public HierarchicalModel withMemory(boolean memory) {
    return with(
        new TreeStructure(
            memory, structure.fullTop(), structure.standardising(), structure.shocks()));
  }

  /**
   * Sets whether each node also draws a shock that lasts one step, so that A carries on only a
   * node's own deviation. By default a model with memory is fitted both ways, and the Bayesian
   * information criterion chooses.
   *
   * @param shocks false for the paper's model; true needs memory
   * @see HierarchicalParameters#shocks
   */
  public HierarchicalModel withShocks(boolean shocks) {
    return with(
        new TreeStructure(
            structure.memory(), structure.fullTop(), structure.standardising(), shocks));
  }

  /**
   * Sets whether forecast variances allow for the error in learned parameters. The means are the
   * same either way. Parameters that were given, or learned without this, count as known.
   *
   * @param calibration by default true
   */
  public HierarchicalModel withCalibration(boolean calibration) {
    return new HierarchicalModel(method, structure, rule, execution, outliers, calibration);
  }

  /**
   * Sets whether every entry of the top level's transition G is free from the start, as in the
   * paper. By default G stays diagonal until the data show that it is not, since one chain can
   * seldom determine it.
   *
   * @param full true to learn all d × d entries
   */
  public HierarchicalModel withFullTop(boolean full) {
    return with(
        new TreeStructure(structure.memory(), full, structure.standardising(), structure.shocks()));
  }

  /**
   * Sets whether each series' response and covariates are scaled, and with an intercept centred,
   * and the top level reverts to the pooled least-squares fit in place of 0. By default that is
   * done when there is an intercept. Forecasts are in the response's units either way.
   *
   * @param standardising false to use the numbers as given
   */
  public HierarchicalModel withStandardising(boolean standardising) {
    return with(
        new TreeStructure(
            structure.memory(), structure.fullTop(), standardising, structure.shocks()));
  }

  /**
   * Sets whether a response is left out when it is a spike that neither its covariates nor the
   * other series explain. By default a fit does so, and smoothing and forecasting do so if the fit
   * of their parameters did.
   *
   * @param outliers false to trust every response
   * @see HierarchicalStates#outliers
   * @see HierarchicalForecaster#outliers
   */
  public HierarchicalModel withOutliers(boolean outliers) {
    return new HierarchicalModel(method, structure, rule, execution, outliers, calibration);
  }

  /**
   * Sets the most iterations in each run of EM; by default 200.
   *
   * @param iterations at least 1
   */
  public HierarchicalModel withIterations(int iterations) {
    return with(rule.withIterations(iterations), execution);
  }

  /**
   * Sets the gain for each response below which EM has converged; by default 1e-5, and 0 never.
   *
   * @param tolerance in nats of the objective for each response; 0 or more
   */
  public HierarchicalModel withTolerance(double tolerance) {
    return with(rule.withTolerance(tolerance), execution);
  }

  /**
   * Sets who hears of each iteration.
   *
   * @param listener called on the fitting thread after each iteration; each model that is tried is
   *     a restart of its own
   */
  public HierarchicalModel withProgress(Consumer<Progress> listener) {
    return with(rule.withListener(listener), execution);
  }

  /**
   * Sets what is asked after each iteration whether to stop.
   *
   * @param cancelled returns true to stop, and keep the iterations so far
   */
  public HierarchicalModel withCancellation(BooleanSupplier cancelled) {
    return with(rule.withCancellation(cancelled), execution);
  }

  /**
   * Sets the back end. One that is named and cannot load is an error.
   *
   * @param backend where the arithmetic runs; by default {@code AUTO}
   */
  public HierarchicalModel withBackend(Backend backend) {
    return with(rule, Resources.withBackend(execution, backend));
  }

  /**
   * Sets the most threads to use, the caller's among them.
   *
   * @param threads at least 1; by default one for each core
   */
  public HierarchicalModel withThreads(int threads) {
    return with(rule, Resources.withThreads(execution, threads));
  }

  /**
   * Sets where the further threads come from.
   *
   * @param executor it must run each task that it is given
   */
  public HierarchicalModel withExecutor(Executor executor) {
    return with(rule, Resources.withExecutor(execution, executor));
  }

  private HierarchicalModel with(TreeStructure structure) {
    return new HierarchicalModel(method, structure, rule, execution, outliers, calibration);
  }

  private HierarchicalModel with(Stopping rule, Execution execution) {
    return new HierarchicalModel(method, structure, rule, execution, outliers, calibration);
  }

  /**
   * Learns all the parameters by EM.
   *
   * @param data T steps of M series, with their covariates and groups
   * @throws IllegalArgumentException if the data are too few, a covariate follows from the others,
   *     or exact inference was asked for on too many series
   * @throws ArithmeticException if rounding defeats the first iteration; later it ends the fit with
   *     a warning
   */
  public HierarchicalFit fit(HierarchicalData data) {
    Design plain =
        Design.plain(List.copyOf(data.contents.covariates().keySet()), data.contents.intercept());
    boolean screening = Objects.requireNonNullElse(outliers, true);
    ScreenedData screened = ScreenedData.of(data.contents, plain, screening);
    TreeData given = screened.data();
    boolean scaled = Objects.requireNonNullElse(structure.standardising(), given.intercept());
    Design design = scaled ? Design.standardising(given) : plain;
    TreeEm.Result run = new TreeSelection(method, execution, structure, rule, given).fit(design);
    OptionalDouble widening =
        calibration
            ? OptionalDouble.of(Widening.expected(given, design.dimension()))
            : OptionalDouble.empty();
    return new HierarchicalFit(
        new HierarchicalParameters(run.design(), run.parameters(), screening, widening),
        new HierarchicalStates(run.posterior(), screened.outliers()),
        run.trace(),
        run.stop(),
        Stream.concat(screened.warnings().stream(), run.warnings().stream()).toList());
  }

  /**
   * Infers the states at all steps of any data. Covariates are matched by name.
   *
   * @param parameters A, Σ and σ² as learned or given, for as many levels as the data have
   * @param data T steps of M series, with their covariates and groups
   */
  public HierarchicalStates smooth(HierarchicalParameters parameters, HierarchicalData data) {
    parameters.requireLevels(data.contents.nodes());
    InferenceEngine engine = engine(data, parameters.design);
    ScreenedData screened = ScreenedData.of(data.contents, parameters.design, screens(parameters));
    Observations observations = parameters.design.observations(screened.data());
    return new HierarchicalStates(
        new TreePosterior(
            engine,
            data.contents.nodes(),
            observations,
            engine.inference(observations),
            parameters.design,
            parameters.values),
        screened.outliers());
  }

  /**
   * Returns a forecaster for the series and groups of some data, before their first step.
   *
   * @param parameters A, Σ and σ² as learned or given, for as many levels as the data have
   * @param data T steps of M series, with their covariates and groups
   */
  public HierarchicalForecaster forecaster(
      HierarchicalParameters parameters, HierarchicalData data) {
    parameters.requireLevels(data.contents.nodes());
    TreeFilter filter =
        engine(data, parameters.design)
            .filter(data.contents.nodes().tree(), parameters.design.width(), parameters.values);
    return new HierarchicalForecaster(
        parameters,
        data.contents.nodes().series(),
        filter,
        screens(parameters),
        new Widening(calibration ? parameters.widening : OptionalDouble.empty()));
  }

  private boolean screens(HierarchicalParameters parameters) {
    return Objects.requireNonNullElse(outliers, parameters.outliers);
  }

  private InferenceEngine engine(HierarchicalData data, Design design) {
    return InferenceEngine.of(
        method,
        execution,
        data.contents.nodes().tree(),
        design.width(),
        data.responses().steps(),
        1);
  }
}
