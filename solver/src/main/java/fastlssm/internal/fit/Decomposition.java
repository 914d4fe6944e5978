package fastlssm.internal.fit;

import fastlssm.internal.forecast.Forecaster;
import fastlssm.internal.forecast.History;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.layers.cycles.Candidates;
import fastlssm.internal.layers.residuals.Autoregression;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.internal.variables.CellBlock;
import fastlssm.internal.variables.Draw;
import fastlssm.internal.variables.Encoding;
import fastlssm.internal.variables.Gaussians;
import fastlssm.internal.variables.Predictive;
import fastlssm.internal.variables.Total;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some data as the sum of a model's components. Immutable.
 *
 * @param schema the model's series
 * @param readings the user's series, less their outliers
 * @param components what each layer explains
 * @param before where the running totals stood before the first step, if that is known
 * @param earlier where the model stood before it saw these data, if anywhere
 */
public record Decomposition(
    Schema schema,
    Sequences readings,
    List<Component> components,
    @Nullable List<Total.Anchor> before,
    Model.@Nullable End earlier) {
  /** Takes data apart with a model that stood nowhere before. */
  Decomposition(
      Schema schema,
      Sequences readings,
      List<Component> components,
      @Nullable List<Total.Anchor> before) {
    this(schema, readings, components, before, null);
  }

  /** Returns a cell's mean on the model's scale. */
  public double mean(int sequence, int row, int step) {
    return sum(components.size(), sequence, row, step);
  }

  /** Returns the part of a cell's mean that the layers before the latent states explain. */
  double fixedMean(int sequence, int row, int step) {
    return sum(Layers.FIXED.size(), sequence, row, step);
  }

  private double sum(int layers, int sequence, int row, int step) {
    double sum = 0;
    for (int i = 0; i < layers; i++) {
      sum += components.get(i).mean(sequence, row, step);
    }
    return sum;
  }

  /** Returns a cell's predictive variance on the model's scale. */
  public Variance variance(int sequence, int row, int step) {
    Variance sum = new Variance();
    for (int i = 0; i < components.size(); i++) {
      sum.mean += components.get(i).mean(sequence, row, step);
      components.get(i).addVariance(sequence, row, step, sum);
    }
    return sum;
  }

  /** Returns the estimates of each of the user's series in one sequence. */
  public List<Predictive> predictive(int sequence) {
    CellSums sums = new CellSums(components, sequence);
    return schema
        .encoding()
        .decode(
            m -> new Column(this, sums, sequence, schema.series().get(m)),
            readings.frames().get(sequence).columns(),
            before);
  }

  /** Returns the moments of some steps, which come many times as fast as cell by cell. */
  public CellBlock block(int sequence, int from, int count) {
    return new CellSums(components, sequence).block(from, count);
  }

  /** Returns the estimates of a series that the model does not have, which are all NaN. */
  public Predictive unknown(String name) {
    return Encoding.plain(List.of(name))
        .decode(
            m -> new Column(this, new CellSums(List.of(), 0), 0, Series.leftOut(name, Double.NaN)),
            new double[1][],
            null)
        .get(0);
  }

  /** Returns the posterior of the latent states. */
  public StateLayer.Posterior states() {
    return Layer.only(StateLayer.Posterior.class, components);
  }

  private List<Layer> layers(int sequence) {
    return components.stream().map(component -> component.endingAt(sequence)).toList();
  }

  /** Returns the model, with the clock of a sequence but no means to forecast from it. */
  public Model on(int sequence) {
    Frame frame = readings.frames().get(sequence);
    return new Model(
        schema, layers(sequence), new Model.End(frame.timeline(), frame.clock(), List.of(), null));
  }

  /** Returns the model, ready to forecast from the end of a sequence. */
  public Model endingAt(int sequence, Execution execution) {
    Frame frame = readings.frames().get(sequence);
    List<Total.Anchor> totals =
        predictive(sequence).stream()
            .map(series -> series instanceof Total total ? total.end() : Total.Anchor.NONE)
            .toList();
    Forecaster forecaster = earlier == null ? null : earlier.forecaster();
    if (earlier != null && forecaster != null) {
      double gap =
          (frame.timeline().position(0) - earlier.future().position(0))
              / frame.timeline().spacing();
      Plan plan =
          Planner.plan(execution, new Planner.Job(frame.steps(), 4, schema.series().size(), 1));
      forecaster = forecaster.after(history(sequence), Math.round(gap), plan);
    }
    return new Model(
        schema,
        layers(sequence),
        new Model.End(frame.timeline().from(frame.steps()), frame.clock(), totals, forecaster));
  }

  /** Returns the same, with a forecaster that is backtested on the longest sequence. */
  Decomposition backtested(Candidates cycles, Plan plan) {
    int[] lengths = readings.lengths();
    int longest =
        IntStream.range(0, lengths.length)
            .reduce((a, b) -> lengths[b] >= lengths[a] ? b : a)
            .orElseThrow();
    Forecaster forecaster = Forecaster.fit(history(longest), cycles, plan);
    return new Decomposition(
        schema,
        readings,
        components,
        before,
        new Model.End(readings.timeline(), UtcOffsets.NONE, List.of(), forecaster));
  }

  private History history(int sequence) {
    return new History(schema.encoding().encode(readings), sequence, schema.series(), components);
  }

  /** One of the model's series in one sequence. */
  private record Column(Decomposition parts, CellSums sums, int sequence, Series series)
      implements Gaussians {
    @Override
    public Transform transform() {
      return series.transform();
    }

    @Override
    public int row() {
      return series.fitted() ? series.row() : -1;
    }

    @Override
    public double mean(int step) {
      return series.fitted() ? sums.mean(series.row(), step) : 0;
    }

    @Override
    public double variance(int step, boolean noisy) {
      if (!series.fitted()) {
        return Double.isNaN(transform().centre()) ? Double.NaN : 0;
      }
      return sums.variance(series.row(), step, noisy);
    }

    /** The states' part is drawn exactly, and the series' own as its AR(1) process and noise. */
    @Override
    public double[] errors(Draw draw) {
      double[] errors = new double[draw.states().length];
      if (!series.fitted()) {
        return errors;
      }
      int row = series.row();
      StateLayer.Posterior states = parts.states();
      Autoregression process =
          Layer.only(ResidualLayer.class, parts.layers(sequence)).processes().get(row);
      double phi = process.persistence();
      double slow = draw.random().nextGaussian();
      for (int n = 0; n < errors.length; n++) {
        Variance v = parts.variance(sequence, row, n);
        slow = phi * slow + Math.sqrt(1 - phi * phi) * draw.random().nextGaussian();
        errors[n] =
            (states.signal(row, draw.states()[n])
                    - states.mean(sequence, row, n)
                    + Math.sqrt(Math.max(0, v.own - process.noise())) * slow
                    + Math.sqrt(process.noise()) * draw.random().nextGaussian())
                / Math.sqrt(v.shared + v.own);
      }
      return errors;
    }
  }
}
