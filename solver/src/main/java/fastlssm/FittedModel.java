package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Calibration;
import fastlssm.internal.layers.Cycle;
import fastlssm.internal.layers.Harmonics;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that a fit found, without its data. Immutable and thread-safe. It is serialised as
 * its {@code model.json}.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does take it on a class.
public final class FittedModel implements Serializable {
  private static final long serialVersionUID = 1;

  static final Execution DEFAULT =
      Execution.of(Backend.AUTO, Runtime.getRuntime().availableProcessors());

  final transient List<SeriesModel> series;
  final transient List<Cycle> cycles;
  final transient Parameters parameters;
  final transient Prior prior;

  /** Where the last panel ended; null after a fit from sums. */
  final transient @Nullable Origin origin;

  FittedModel(
      List<SeriesModel> series,
      List<Cycle> cycles,
      Parameters parameters,
      Prior prior,
      @Nullable Origin origin) {
    this.origin = origin;
    this.cycles = cycles;
    this.series = series;
    this.parameters = parameters;
    this.prior = prior;
  }

  /**
   * Reads a {@code model.json}.
   *
   * @throws IllegalArgumentException with the cause, if it is truncated, foreign, newer or damaged
   */
  public static FittedModel read(Path file) throws IOException {
    return ModelFile.DOCUMENT.read(file, ModelFile::model);
  }

  /** Reads a {@code model.json} from a stream, and leaves that open. */
  public static FittedModel read(InputStream in) throws IOException {
    return ModelFile.DOCUMENT.read("the stream", in, ModelFile::model);
  }

  /**
   * Writes a {@code model.json}, which reads back exactly. A failure leaves an earlier file whole.
   */
  public void write(Path file) throws IOException {
    ModelFile.DOCUMENT.write(file, ModelFile.fields(this));
  }

  /** Writes a {@code model.json} to a stream, and leaves that open. */
  public void write(OutputStream out) throws IOException {
    ModelFile.DOCUMENT.write(out, ModelFile.fields(this));
  }

  /** Forecasts the steps after the last panel that was fitted. */
  public Forecast forecast(int steps) {
    if (origin == null) {
      throw new IllegalArgumentException(
          "a model that was fitted from sums has no last panel; apply it to one, and forecast from"
              + " that");
    }
    return new Forecast(origin.ahead(this, steps));
  }

  /**
   * Returns the estimates for other data, with the parameters held. Series are matched by name; see
   * {@link Estimates#warnings} for those that are not.
   *
   * @throws IllegalArgumentException if no name matches, or the time step differs
   */
  public Estimates apply(Panel panel) {
    return apply(panel, DEFAULT);
  }

  /** The same, on a chosen back end and threads. */
  public Estimates apply(Panel panel, Execution execution) {
    Sequences data = matched(List.of(panel));
    try {
      return Smoothing.of(plan(data, execution, 4.0 * series.size()), this, data)
          .estimates(this)
          .get(0);
    } catch (Breakdown e) {
      throw SeriesModel.explained(e, series);
    }
  }

  /**
   * Smooths a panel, and returns its share of an iteration of {@link StateSpaceModel#fitFromSums}.
   */
  public PanelSums sums(Panel panel, Execution execution) {
    Sequences data = new Sequences(List.of(panel), names());
    Plan plan = plan(data, execution, series.size());
    try {
      return new PanelSums(
          new States(plan, prior, new Anomalies(plan, data, series, harmonics()))
              .smooth(parameters),
          fingerprint());
    } catch (Breakdown e) {
      throw SeriesModel.explained(e, series);
    }
  }

  /** Returns the series' names, in the order of the rows of {@link #loadings}. */
  public List<String> names() {
    return series.stream().map(SeriesModel::name).toList();
  }

  /** Returns D. */
  public int latentDimension() {
    return parameters.dimension();
  }

  /** Returns how many dimensions ARD has kept: those with a {@link #relevance} above one half. */
  public int effectiveDimension() {
    return (int) Arrays.stream(relevance()).filter(share -> share > 0.5).count();
  }

  /**
   * Returns Σₘ⟨cₘ⟩² / Σₘ⟨cₘ²⟩ for each dimension: near 1 where the data determine its loadings, and
   * near 0 where ARD has pruned it.
   */
  public double[] relevance() {
    return parameters.relevance();
  }

  /** Returns ⟨A⟩, D × D. */
  public double[][] dynamics() {
    return Matrices.rows(latentDimension(), parameters.dynamics().mean());
  }

  /**
   * Returns ⟨C⟩ as {@code [series][dimension]}, in each series' own unit. A series that was left
   * out has zeros.
   */
  public double[][] loadings() {
    return series.stream()
        .map(
            s ->
                s.fitted()
                    ? Matrices.scaled(s.scale(), parameters.loadings().get(s.row()).mean())
                    : new double[latentDimension()])
        .toArray(double[][]::new);
  }

  /** Returns ⟨τ⟩ for each series, in its own unit. A series that was left out has NaN. */
  public double[] noisePrecision() {
    return series.stream()
        .mapToDouble(
            s ->
                s.fitted()
                    ? parameters.noise().get(s.row()).mean() / s.scale() / s.scale()
                    : Double.NaN)
        .toArray();
  }

  /** Returns the cycles that were fitted, in words such as "daily", "annual" or "12-step". */
  public List<String> cycles() {
    return cycles.stream().map(Cycle::name).toList();
  }

  /** Returns φ of each series' residual; 0 where that is white noise, or the layer is off. */
  public double[] residualPersistence() {
    return series.stream().mapToDouble(s -> s.residual().persistence()).toArray();
  }

  /** Returns whether the error bars were corrected on readings that were held out. */
  public boolean calibrated() {
    return series.stream().anyMatch(s -> !s.calibration().equals(Calibration.NONE));
  }

  boolean hasResiduals() {
    return series.stream().anyMatch(s -> s.residual().variance() > 0);
  }

  Harmonics harmonics() {
    return Cycle.harmonics(cycles);
  }

  int fingerprint() {
    return Objects.hash(
        names(), Arrays.deepHashCode(loadings()), Arrays.hashCode(parameters.dynamics().mean()));
  }

  /** Matches panels to the series. A model with no cycles also takes panels with no calendar. */
  Sequences matched(List<Panel> panels) {
    Set<String> known =
        SeriesModel.rows(series).stream().map(SeriesModel::name).collect(Collectors.toSet());
    for (Panel panel : panels) {
      if (panel.names().stream().noneMatch(known::contains)) {
        throw new IllegalArgumentException(
            "no series has a name that the model knows: the data start with '"
                + panel.names().get(0)
                + "', and the model with '"
                + names().get(0)
                + "'");
      }
      if (origin != null
          && !(cycles.isEmpty()
              && (origin.timeline() instanceof Timeline.Numbers
                  || panel.timeline() instanceof Timeline.Numbers))) {
        Sequences.requireSameStep("the panel", panel.timeline(), "the model", origin.timeline());
      }
    }
    return new Sequences(panels, names());
  }

  /** Plans one pass, and refuses it if it cannot fit with so many more doubles for each step. */
  Plan plan(Sequences data, Execution execution, double extra) {
    long states = MaskedSmoother.states(data.lengths());
    Plan plan =
        Planner.plan(execution, new Planner.Job(states, latentDimension(), series.size(), 1));
    MaskedSmoother.requireRoom(
        plan, states, latentDimension(), series.size(), extra * (double) states);
    return plan;
  }

  /** Returns the serial form. */
  private Object writeReplace() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Saved(out.toByteArray());
  }

  private record Saved(byte[] json) implements Serializable {
    private Object readResolve() {
      try {
        return read(new ByteArrayInputStream(json));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
