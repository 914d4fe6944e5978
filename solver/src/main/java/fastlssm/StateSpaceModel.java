package fastlssm;

import static fastlssm.internal.layers.Settings.atLeastOne;

import fastlssm.internal.em.Resources;
import fastlssm.internal.fit.Fitter;
import fastlssm.internal.fit.Model;
import fastlssm.internal.fit.Schema;
import fastlssm.internal.fit.SumsFitter;
import fastlssm.internal.layers.Journal;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.Search;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.variables.Declarations;
import fastlssm.internal.variables.Range;
import fastlssm.internal.variables.Variable;
import fastlssm.kernels.Backend;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Luttinen's variational Bayesian linear state-space model, and how to fit it.
 *
 * <pre>
 * xₙ = A xₙ₋₁ + N(0, I)        yₙ = C xₙ + N(0, diag(τ)⁻¹)
 * </pre>
 *
 * <p>Automatic relevance determination (ARD) on A and C prunes the dimensions that the data do not
 * support, so D only has to be large enough. By default, outliers are left out, trends and cycles
 * are taken out of each series first, an AR(1) smoother follows what the states leave, and
 * estimates keep the range that the readings show; {@link #plain} does none of that. Immutable and
 * thread-safe: each {@code with} method returns a changed copy.
 */
public final class StateSpaceModel {
  private final Settings settings;

  private final @Nullable Model resumed;

  private StateSpaceModel(Settings settings, @Nullable Model resumed) {
    this.resumed = resumed;
    this.settings = settings;
  }

  /** Returns the default model, which chooses its dimension by the error on held-out readings. */
  public static StateSpaceModel withDefaults() {
    return new StateSpaceModel(new Settings(), null);
  }

  /**
   * Returns a model whose fit goes on from an earlier one, on the same or on more data. It keeps
   * the dimension, the priors, the scaling, the cycles and the other choices, whatever is set
   * later. The residuals and the calibration are fitted again if the earlier model has them.
   *
   * @param earlier the fitted model to go on from
   */
  public static StateSpaceModel resuming(FittedModel earlier) {
    Settings settings = new Settings();
    Schema schema = earlier.model.schema();
    settings.residuals = !earlier.model.layer(ResidualLayer.class).isWhite();
    settings.calibration = earlier.calibrated();
    settings.cycles = schema.choice() != null;
    settings.dimension = earlier.latentDimension();
    settings.inputs = earlier.inputs();
    return new StateSpaceModel(settings, earlier.model);
  }

  /**
   * Returns the default model with D latent dimensions.
   *
   * @param dimension D, the length of a state, at least 1
   */
  public static StateSpaceModel withLatentDimension(int dimension) {
    return withDefaults().with(s -> s.dimension = atLeastOne("the latent dimension", dimension));
  }

  /** Returns exactly the paper's model, on the numbers as given. */
  public StateSpaceModel plain() {
    return withScaling(false).withCycles(false).withResiduals(false).withCalibration(false);
  }

  /**
   * Sets whether to look for daily, weekly and annual cycles on a calendar, and for any period in a
   * panel without one. The default is true.
   *
   * @param cycles false to fit only the cycles of {@link #withPeriods}
   */
  public StateSpaceModel withCycles(boolean cycles) {
    return with(s -> s.cycles = cycles);
  }

  /**
   * Sets the periods, in steps, of further cycles to fit. Each must be above 2.
   *
   * @param steps the length of each cycle in steps, such as 168 for a week of hours
   */
  public StateSpaceModel withPeriods(double... steps) {
    return with(s -> s.givePeriods(steps));
  }

  /**
   * Sets whether the series share latent states. Without, C is zero. The default is true.
   *
   * @param states false to fit each series alone
   */
  public StateSpaceModel withStates(boolean states) {
    return with(s -> s.states = states);
  }

  /**
   * Sets whether each series' residual is smoothed as AR(1) plus noise. The default is true.
   *
   * @param residuals false to take what the states leave as white noise
   */
  public StateSpaceModel withResiduals(boolean residuals) {
    return with(s -> s.residuals = residuals);
  }

  /**
   * Sets whether error bars are corrected on readings that are held out. The default is true.
   *
   * @param calibration false to keep the model's own error bars
   */
  public StateSpaceModel withCalibration(boolean calibration) {
    return with(s -> s.calibration = calibration);
  }

  /**
   * Sets how the residuals are modelled, if they are. The default lets held-out readings choose.
   *
   * @param model separately, together with the states, or as a random walk
   */
  public StateSpaceModel withResidualModel(ResidualModel model) {
    return with(s -> s.residualModel = Objects.requireNonNull(model));
  }

  /**
   * Sets whether spikes, fault codes and stuck stretches are left out. The default is true, except
   * in the plain model.
   *
   * @param outliers false to trust every reading
   */
  public StateSpaceModel withOutliers(boolean outliers) {
    return with(s -> s.outliers = outliers);
  }

  /**
   * Sets the scale on which series are fitted. The default lets held-out readings choose.
   *
   * @param transform a square root or a logarithm applies to each series with no negative reading
   */
  public StateSpaceModel withTransform(Transformation transform) {
    return with(s -> s.transform = Objects.requireNonNull(transform));
  }

  /**
   * Sets the range of every series that has none of its own. Nothing is then judged from the
   * readings, so two infinite ends switch off all bounds and the search for running totals.
   *
   * @param low the least possible value in the series' units, or −∞
   * @param high the greatest, or +∞
   */
  public StateSpaceModel withBounds(double low, double high) {
    Range range = new Range(low, high);
    return with(
        s ->
            s.declarations =
                new Declarations(s.declarations.bounds(), range, s.declarations.kinds()));
  }

  /**
   * Sets the range of one series, which every estimate, interval and draw of it keeps.
   *
   * @param series its name
   * @param low the least possible value in its unit, or −∞
   * @param high the greatest, or +∞
   */
  public StateSpaceModel withBounds(String series, double low, double high) {
    return with(s -> s.declarations = s.declarations.withBounds(series, new Range(low, high)));
  }

  /**
   * Sets which series are directions, and wrap round. They are in degrees, or in radians if no
   * reading is beyond 2π.
   *
   * @param series their names
   */
  public StateSpaceModel withAngles(String... series) {
    return with(s -> s.declarations = s.declarations.withKind(Variable.Kind.ANGLE, series));
  }

  /**
   * Sets which series are running totals, which never fall except at a reset. A long series that
   * never falls is taken to be one in any case.
   *
   * @param series their names
   */
  public StateSpaceModel withCumulative(String... series) {
    return with(s -> s.declarations = s.declarations.withKind(Variable.Kind.RISING, series));
  }

  /**
   * Sets which of a panel's columns are known inputs, such as a temperature, a price or a holiday
   * flag. They explain the other series and are not filled, and a forecast needs their future
   * values.
   *
   * @param columns their names
   * @throws IllegalArgumentException if a resumed model has other inputs
   */
  public StateSpaceModel withInputs(String... columns) {
    List<String> names = Arrays.stream(columns).distinct().toList();
    if (resumed != null && !Set.copyOf(names).equals(Set.copyOf(resumed.inputs()))) {
      throw new IllegalArgumentException(
          "a resumed fit keeps the inputs " + resumed.inputs() + ", and cannot take " + names);
    }
    return resumed != null ? this : with(s -> s.inputs = names);
  }

  /** Returns the names of the known inputs. */
  public List<String> inputs() {
    return settings.inputs;
  }

  /**
   * Sets which clock cycles follow in a panel {@linkplain Panel#withLocalClock with a local one}.
   * The default lets held-out readings choose.
   *
   * @param local true for the local clock, and false for UTC
   */
  public StateSpaceModel withLocalClock(boolean local) {
    return with(s -> s.localClock = local);
  }

  /**
   * Sets how many random starts are run; the one with the highest bound is kept. The default is 1.
   *
   * @param restarts the number of starts, at least 1
   */
  public StateSpaceModel withRestarts(int restarts) {
    return with(s -> s.restarts = atLeastOne("the number of restarts", restarts));
  }

  /**
   * Sets whether each series is centred and scaled before the fit. The default is true.
   *
   * @param scaling false to fit the numbers as given
   */
  public StateSpaceModel withScaling(boolean scaling) {
    return with(s -> s.scaling = scaling);
  }

  /**
   * Sets whether the latent space is rotated after each iteration. The default is true.
   *
   * @param rotation false for plain VB-EM, which converges far more slowly
   */
  public StateSpaceModel withRotation(boolean rotation) {
    return with(s -> s.rotation = rotation);
  }

  /**
   * Sets the most iterations to run. The default is 200.
   *
   * @param iterations the limit for each start, at least 1
   */
  public StateSpaceModel withIterations(int iterations) {
    return with(s -> s.iterations = atLeastOne("the number of iterations", iterations));
  }

  /**
   * Sets the gain in the lower bound, for each reading, below which the fit has converged. The
   * default is 10⁻⁵, and rises to 10⁻³ on a panel so large that the fit starts from a sample of it.
   * With 0, all iterations run.
   *
   * @param tolerance in nats for each reading, 0 or more
   */
  public StateSpaceModel withTolerance(double tolerance) {
    return with(s -> s.giveTolerance(tolerance));
  }

  /**
   * Sets the seed of the random starting loadings. The default is 1.
   *
   * @param seed any number; the same seed, back end and threads give the same fit
   */
  public StateSpaceModel withSeed(long seed) {
    return with(s -> s.seed = seed);
  }

  /**
   * Starts from given loadings and not from random ones.
   *
   * @param loadings the starting mean of C, {@code [series][dimension]}, for the series as they are
   *     fitted: scaled, unless scaling is off. It sets D if that is not yet set.
   */
  public StateSpaceModel withInitialLoadings(double[][] loadings) {
    return with(s -> s.giveInitialLoadings(loadings));
  }

  /**
   * Sets the prior of the state before the first row. The default is N(0, 1000·I).
   *
   * @param mean m₀. It sets D if that is not yet set.
   * @param precision Λ₀, D × D and positive definite
   */
  public StateSpaceModel withInitialState(double[] mean, double[][] precision) {
    return with(s -> s.giveInitialState(mean, precision));
  }

  /**
   * Sets the prior of α, the precision of each column of A. The default is broad.
   *
   * @param prior p(αⱼ), the same for each of the D columns
   */
  public StateSpaceModel withDynamicsPrior(GammaPrior prior) {
    return with(s -> s.dynamicsPrior = Objects.requireNonNull(prior));
  }

  /**
   * Sets the prior of γ, the precision of each column of C. The default is broad.
   *
   * @param prior p(γⱼ), the same for each of the D columns
   */
  public StateSpaceModel withLoadingsPrior(GammaPrior prior) {
    return with(s -> s.loadingsPrior = Objects.requireNonNull(prior));
  }

  /**
   * Sets the prior of τ, the noise precision of each series as fitted. The default is broad.
   *
   * @param prior p(τₘ), the same for each of the M series
   */
  public StateSpaceModel withNoisePrior(GammaPrior prior) {
    return with(s -> s.noisePrior = Objects.requireNonNull(prior));
  }

  /**
   * Sets the back end. One that is named and cannot load is an error when the fit starts.
   *
   * @param backend {@code AUTO}, the default, picks by the size of the job
   */
  public StateSpaceModel withBackend(Backend backend) {
    return with(s -> s.execution = Resources.withBackend(s.execution, backend));
  }

  /**
   * Sets the most threads to use, the caller's among them. The default is one for each core.
   *
   * @param threads at least 1; a small job uses fewer
   */
  public StateSpaceModel withThreads(int threads) {
    return with(s -> s.execution = Resources.withThreads(s.execution, threads));
  }

  /**
   * Sets where the threads beyond the caller's come from. The default is shared daemon threads.
   *
   * @param executor runs up to threads − 1 tasks at a time
   */
  public StateSpaceModel withExecutor(Executor executor) {
    return with(s -> s.execution = Resources.withExecutor(s.execution, executor));
  }

  /**
   * Sets who hears of each iteration, on the thread that called {@code fit}.
   *
   * @param listener is called after each iteration of each start
   */
  public StateSpaceModel withProgress(Consumer<Progress> listener) {
    return with(s -> s.listener = Objects.requireNonNull(listener));
  }

  /**
   * Sets who hears of each stage of a fit as it begins, on the thread that called {@code fit}.
   *
   * @param listener takes a few words for people to read, such as "fitting the residuals"
   */
  public StateSpaceModel withStages(Consumer<String> listener) {
    return with(s -> s.stages = Objects.requireNonNull(listener));
  }

  /**
   * Sets what is asked after each iteration whether to stop. A cancelled fit returns what it has.
   * Interrupting the calling thread does the same.
   *
   * @param cancelled returns true to stop
   */
  public StateSpaceModel withCancellation(BooleanSupplier cancelled) {
    return with(s -> s.cancelled = Objects.requireNonNull(cancelled));
  }

  /**
   * Sets who gets checkpoints: between iterations, and when the fit is cancelled. The choices that
   * come before the first iteration have none.
   *
   * @param interval the least time from one to the next; zero for one after each iteration
   * @param listener called on the fitting thread, for example to write the checkpoint
   */
  public StateSpaceModel withCheckpoints(Duration interval, Consumer<Checkpoint> listener) {
    Objects.requireNonNull(interval, "interval");
    Objects.requireNonNull(listener, "listener");
    return with(
        s ->
            s.checkpoints =
                new Journal.Request(
                    s.checkpoints.earlier(),
                    interval,
                    starts -> listener.accept(new Checkpoint(starts, List.of()))));
  }

  /**
   * Sets a checkpoint to go on from. With the same readings, options, back end and threads, the
   * result is exactly that of a fit that never stopped. The limit on iterations may be raised.
   * Other readings or options make the fit throw an {@link IllegalArgumentException}.
   *
   * @param checkpoint of an earlier fit
   */
  public StateSpaceModel withStart(Checkpoint checkpoint) {
    return with(
        s ->
            s.checkpoints =
                new Journal.Request(
                    checkpoint.starts, s.checkpoints.interval(), s.checkpoints.listener()));
  }

  /** Returns the most iterations that a fit runs. */
  public int iterations() {
    return settings.iterations;
  }

  /** Returns the tolerance. */
  public double tolerance() {
    return settings.tolerance;
  }

  /**
   * Fits the model.
   *
   * @param panel N steps of M series, with NaN for a gap
   * @throws IllegalArgumentException if no series can be fitted, or the job is too large
   * @throws ArithmeticException if rounding defeats the fit; it names the series or the step
   */
  public Fit fit(Panel panel) {
    return fit(List.of(panel));
  }

  /**
   * Fits one model to several sequences, of any lengths but with one time step. Series are matched
   * by name, and each sequence starts from the initial state.
   *
   * @param panels the sequences, at least one
   */
  public Fit fit(List<Panel> panels) {
    List<Frame> frames = panels.stream().map(Panel::frame).toList();
    return new Fit(Fitter.fit(settings, resumed, frames), panels, settings.execution);
  }

  /**
   * Fits one model to panels that are held elsewhere, such as on a cluster. The model must have no
   * cycles, residuals or calibration.
   *
   * @param summary the sum of every panel's summary
   * @param sums returns the sum of {@link FittedModel#sums} over every panel, once for each
   *     iteration
   */
  public SharedFit fitFromSums(PanelSummary summary, Function<FittedModel, PanelSums> sums) {
    SumsFitter.Result found =
        SumsFitter.fit(
            settings,
            resumed != null,
            summary.series,
            model -> sums.apply(new FittedModel(model)).under(model));
    Search search = found.search();
    return new SharedFit(
        new FittedModel(found.model()),
        search.bound(),
        search.best().trace(),
        search.stop(),
        found.warnings());
  }

  private StateSpaceModel with(Consumer<Settings> change) {
    Settings copy = settings.copy();
    change.accept(copy);
    return new StateSpaceModel(copy, resumed);
  }
}
