package fastlssm;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.em.Resources;
import fastlssm.internal.fit.Model;
import fastlssm.internal.fit.ModelFile;
import fastlssm.internal.layers.CalibrationLayer;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.InputLayer;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StoredCalibration;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.layers.residuals.Autoregression;
import fastlssm.internal.panel.Series;
import fastlssm.internal.variables.Variable;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.kernels.Execution;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The parameters that a fit found, without its data. Immutable and thread-safe. It is serialised as
 * its {@code model.json}.
 *
 * @serial exclude
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc does take it on a class.
public final class FittedModel implements Serializable {
  private static final long serialVersionUID = 1;

  /** The parameters. */
  final transient Model model;

  FittedModel(Model model) {
    this.model = model;
  }

  /**
   * Reads a {@code model.json}.
   *
   * @param file written by {@link #write(Path)} in this or an earlier release
   * @throws IllegalArgumentException with the cause, if it is truncated, foreign, newer or damaged
   */
  public static FittedModel read(Path file) throws IOException {
    return new FittedModel(ModelFile.DOCUMENT.read(file, ModelFile::model));
  }

  /**
   * Reads a {@code model.json} from a stream, and leaves that open.
   *
   * @param in UTF-8 JSON
   */
  public static FittedModel read(InputStream in) throws IOException {
    return new FittedModel(ModelFile.DOCUMENT.read("the stream", in, ModelFile::model));
  }

  /**
   * Writes a {@code model.json}, which reads back exactly. A failure leaves an earlier file whole.
   *
   * @param file is replaced; through a link, its target is
   */
  public void write(Path file) throws IOException {
    ModelFile.documentFor(model).write(file, ModelFile.fields(model));
  }

  /**
   * Writes a {@code model.json} to a stream, and leaves that open.
   *
   * @param out gets UTF-8 JSON
   */
  public void write(OutputStream out) throws IOException {
    ModelFile.documentFor(model).write(out, ModelFile.fields(model));
  }

  /**
   * Returns this model with its screen for outliers switched on or off. The parameters are the
   * same.
   *
   * @param on whether {@link #apply} and a resumed fit leave out faulty readings
   */
  public FittedModel withOutliers(boolean on) {
    return new FittedModel(new Model(model.schema().screened(on), model.layers(), model.end()));
  }

  /**
   * Forecasts the steps after the last panel that was fitted.
   *
   * @param steps H, the number of steps ahead, at least 1
   */
  public Forecast forecast(int steps) {
    return new Forecast(model.forecast(steps, null));
  }

  /**
   * Forecasts the steps after the last panel that was fitted, given the future values of the known
   * inputs.
   *
   * @param steps H, the number of steps ahead, at least 1
   * @param inputs a column for each of {@link #inputs}, with a value at each of the H steps. Rows
   *     are matched by time, and other rows and columns are ignored. A panel of H rows with no
   *     timeline of its own starts with the forecast.
   * @throws IllegalArgumentException that names the column and the time, if a value is missing
   */
  public Forecast forecast(int steps, Panel inputs) {
    return new Forecast(model.forecast(steps, inputs.frame()));
  }

  /** Returns the names of the known inputs, which are not among the {@link #names}. */
  public List<String> inputs() {
    return model.inputs();
  }

  /**
   * Returns the effect of each known input on each series, wherever the readings determined one.
   * Angles have none that could be stated in their unit.
   */
  public List<InputEffect> effects() {
    Map<String, Double> angles = angles();
    return model.series().stream()
        .limit(names().size())
        .filter(series -> series.fitted() && !angles.containsKey(series.name()))
        .flatMap(series -> model.layer(InputLayer.class).effects(series).stream())
        .toList();
  }

  /**
   * Returns the estimates for other data, with the parameters held.
   *
   * @param panel any number of steps. Series are matched by name; see {@link Estimates#warnings}
   *     for those that are not.
   * @throws IllegalArgumentException if no name matches, or the time step differs
   */
  public Estimates apply(Panel panel) {
    return apply(panel, Resources.DEFAULT);
  }

  /**
   * Returns the estimates for other data, with the parameters held.
   *
   * @param panel as for {@link #apply(Panel)}
   * @param execution the back end and threads to use
   */
  public Estimates apply(Panel panel, Execution execution) {
    return new Estimates(model.apply(panel.frame(), execution), 0, panel, execution);
  }

  /**
   * Smooths a panel, and returns its share of an iteration of {@link StateSpaceModel#fitFromSums}.
   *
   * @param panel one of the panels, with series matched by name
   * @param execution the back end and threads to use
   */
  public PanelSums sums(Panel panel, Execution execution) {
    int extra = model.series().size();
    return new PanelSums(
        model.onStates(
            panel.frame(), execution, extra, states -> states.smooth(model.parameters())),
        model.fingerprint());
  }

  /** Returns the series' names, in the order of the rows of {@link #loadings}. */
  public List<String> names() {
    return model.schema().encoding().names();
  }

  /** Returns D, the number of latent dimensions. */
  public int latentDimension() {
    return model.parameters().dimension();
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
    return model.parameters().relevance();
  }

  /** Returns ⟨A⟩, D × D, which takes the state from one step to the next. */
  public double[][] dynamics() {
    return Matrices.rows(latentDimension(), model.parameters().dynamics().mean());
  }

  /**
   * Returns ⟨C⟩ as {@code [series][dimension]}, in each series' own unit, or that of its transform.
   * A series that was left out has zeros.
   */
  public double[][] loadings() {
    List<GaussianRows> rows = model.parameters().loadings();
    return model.series().stream()
        .limit(names().size())
        .map(
            s ->
                s.fitted()
                    ? Matrices.scaled(s.transform().scale(), rows.get(s.row()).mean())
                    : new double[latentDimension()])
        .toArray(double[][]::new);
  }

  /** Returns ⟨τ⟩ for each series, in its own unit. A series that was left out has NaN. */
  public double[] noisePrecision() {
    List<Gamma> noise = model.parameters().noise();
    return eachSeries(
        s -> noise.get(s.row()).mean() / s.transform().scale() / s.transform().scale(), Double.NaN);
  }

  /** Returns the cycles that were fitted, in words such as "daily", "annual" or "12-step". */
  public List<String> cycles() {
    return model.cycles();
  }

  /** Returns φ of each series' residual; 0 where that is white noise, or the layer is off. */
  public double[] residualPersistence() {
    List<Autoregression> processes = model.layer(ResidualLayer.class).processes();
    return eachSeries(s -> processes.get(s.row()).persistence(), 0);
  }

  /** Returns whether the error bars were corrected on readings that were held out. */
  public boolean calibrated() {
    return model.layers().stream()
        .anyMatch(
            layer ->
                (layer instanceof CalibrationLayer now && now.correction() != null)
                    || (layer instanceof StoredCalibration old && old.corrects()));
  }

  /**
   * Returns what is assumed of each series, by name and in words, such as "at least 0" or "never
   * falling; fitted as square roots". A series of which nothing is assumed is absent.
   */
  public Map<String, String> assumptions() {
    Map<String, String> found = new LinkedHashMap<>();
    double[] slopes = model.layer(TrendLayer.class).slopes();
    for (int m = 0; m < model.schema().encoding().variables().size(); m++) {
      Series series = model.series().get(m);
      Transformation kind = series.transform().kind();
      String words =
          Stream.of(
                  model.schema().encoding().variables().get(m).assumption(),
                  kind == Transformation.SQRT ? "fitted as square roots" : "",
                  kind == Transformation.LOG ? "fitted as logarithms" : "",
                  series.fitted() && slopes.length > 0 && slopes[series.row()] != 0
                      ? "has a trend"
                      : "")
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("; "));
      if (!words.isEmpty()) {
        found.put(series.name(), words);
      }
    }
    return Collections.unmodifiableMap(found);
  }

  /** Returns the full turn of each series that is an angle, by name: 360 or 2π, in its own unit. */
  public Map<String, Double> angles() {
    Map<String, Double> turns = new LinkedHashMap<>();
    for (Variable v : model.schema().encoding().variables()) {
      if (v.kind() == Variable.Kind.ANGLE) {
        turns.put(v.name(), v.range().high() - v.range().low());
      }
    }
    return Collections.unmodifiableMap(turns);
  }

  /** Returns the scale on which skewed series were fitted; never {@code AUTO}. */
  public Transformation transform() {
    return model.series().stream()
        .map(series -> series.transform().kind())
        .filter(kind -> kind != Transformation.NONE)
        .findFirst()
        .orElse(Transformation.NONE);
  }

  /** Returns how the residuals were modelled, which is never {@code AUTO}; nothing if as noise. */
  public Optional<ResidualModel> residualModel() {
    Choice choice = model.schema().choice();
    ResidualModel chosen = choice == null ? ResidualModel.SEPARATE : choice.residuals();
    return model.parameters().joint()
        ? Optional.of(ResidualModel.JOINT)
        : model.layer(ResidualLayer.class).isWhite() ? Optional.empty() : Optional.of(chosen);
  }

  /** Returns whether the cycles follow the panel's {@linkplain Panel#localClock local clock}. */
  public boolean followsLocalClock() {
    return model.schema().localClock();
  }

  private double[] eachSeries(ToDoubleFunction<Series> fitted, double leftOut) {
    return model.series().stream()
        .limit(names().size())
        .mapToDouble(s -> s.fitted() ? fitted.applyAsDouble(s) : leftOut)
        .toArray();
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
