package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.fit.Decomposition;
import fastlssm.internal.fit.Model;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Inputs;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.variables.CellBlock;
import fastlssm.internal.variables.Draw;
import fastlssm.internal.variables.HalfWidth;
import fastlssm.internal.variables.Predictive;
import fastlssm.internal.variables.Warnings;
import fastlssm.internal.vb.Marginals;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.memory.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a model says about one panel, in the panel's own units and order. Immutable and thread-safe.
 * A series of which the model has seen no reading has NaN for every estimate, and so has a known
 * input.
 */
public final class Estimates {
  private final Decomposition parts;
  private final int sequence;
  private final Panel panel;
  private final Execution execution;

  // By the panel's series: its estimates, and its readings less outliers.
  private final Predictive[] estimates;
  private final double[][] kept;

  /** By the panel's series, the steps that are left empty; null where there are none. */
  private final @Nullable BitSet[] empty;

  private final boolean replacing;

  Estimates(Decomposition parts, int sequence, Panel panel, Execution execution) {
    this.parts = parts;
    this.sequence = sequence;
    this.panel = panel;
    this.execution = execution;
    List<Predictive> all = parts.predictive(sequence);
    Frame readings = parts.readings().frames().get(sequence);
    Map<String, Integer> places = new HashMap<>();
    readings.names().forEach(name -> places.put(name, places.size()));
    estimates = new Predictive[panel.series()];
    kept = panel.columns().clone();
    for (int m = 0; m < estimates.length; m++) {
      Integer place = places.get(panel.names().get(m));
      estimates[m] = place == null ? parts.unknown(panel.names().get(m)) : all.get(place);
      kept[m] = place == null ? kept[m] : readings.columns()[place];
    }
    empty = new BitSet[estimates.length];
    replacing = false;
  }

  private Estimates(Estimates other, @Nullable BitSet[] empty, boolean replacing) {
    parts = other.parts;
    sequence = other.sequence;
    panel = other.panel;
    execution = other.execution;
    estimates = other.estimates;
    kept = other.kept;
    this.empty = empty;
    this.replacing = replacing;
  }

  /**
   * Returns these estimates with NaN throughout each long gap, for users who would rather have no
   * value there than a guess.
   *
   * @param steps the longest gap of a series that is still filled, 0 or more
   */
  public Estimates withMaxGap(int steps) {
    if (steps < 0) {
      throw new IllegalArgumentException("the longest gap must be 0 steps or more, not " + steps);
    }
    BitSet[] gaps = new BitSet[kept.length];
    for (int m = 0; m < gaps.length; m++) {
      gaps[m] = new BitSet();
      for (int n = 0, from = 0; n <= panel.steps(); n++) {
        if (n == panel.steps() || !Double.isNaN(kept[m][n])) {
          gaps[m].set(from, n - from > steps ? n : from);
          from = n + 1;
        }
      }
    }
    return new Estimates(this, gaps, replacing);
  }

  /** Returns these estimates with each outlier's estimate, not its reading, in {@link #filled}. */
  public Estimates withOutliersReplaced() {
    return new Estimates(this, empty, true);
  }

  /** Returns the panel that these estimates are for. */
  public Panel panel() {
    return panel;
  }

  /**
   * Returns the posterior mean of a cell's signal, which is the reading without its noise.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double mean(int step, int series) {
    return isEmpty(step, series) ? Double.NaN : estimates[series].mean(step);
  }

  /**
   * Returns the reading where there is one, and the {@link #mean} in a gap.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double filled(int step, int series) {
    return isEstimated(step, series) ? mean(step, series) : panel.value(step, series);
  }

  /**
   * Returns {@link #filled} of some steps, by series and step. It is several times as fast as
   * asking cell by cell, most so for a few hundred steps at a time, and agrees with that to
   * rounding.
   *
   * @param from the first step
   * @param count the number of steps
   */
  public double[][] filledBlock(int from, int count) {
    return block(from, count, false);
  }

  /**
   * Returns the errors of a {@link #filledBlock}: the {@link #standardDeviation} of each estimate,
   * and 0 for each reading.
   *
   * @param from the first step
   * @param count the number of steps
   */
  public double[][] errorBlock(int from, int count) {
    return block(from, count, true);
  }

  private double[][] block(int from, int count, boolean errors) {
    Objects.checkFromIndexSize(from, count, panel.steps());
    CellBlock moments = parts.block(sequence, from, count);
    double[][] readings = replacing ? kept : panel.columns();
    double[][] block = new double[estimates.length][];
    int[] gaps = new int[count];
    for (int m = 0; m < block.length; m++) {
      block[m] = Arrays.copyOfRange(readings[m], from, from + count);
      int found = Gaps.find(block[m], false, gaps);
      if (errors) {
        Arrays.fill(block[m], 0);
      }
      estimates[m].estimate(moments, errors, gaps, found, block[m]);
      for (int i = 0; empty[m] != null && i < found; i++) {
        block[m][gaps[i]] = isEmpty(from + gaps[i], m) ? Double.NaN : block[m][gaps[i]];
      }
    }
    return block;
  }

  /**
   * Returns whether {@link #filled} is an estimate and not a reading.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public boolean isEstimated(int step, int series) {
    return Gaps.present(replacing ? kept[series][step] : panel.value(step, series)) == 0;
  }

  /**
   * Returns the lower end of the central interval that holds a reading with a probability. It keeps
   * the series' range, so the interval may be asymmetric. An angle's runs clockwise from here.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   * @param probability between 0 and 1, such as 0.95
   */
  public double lower(int step, int series, double probability) {
    double normal = -HalfWidth.of(probability);
    return isEmpty(step, series) ? Double.NaN : estimates[series].quantile(step, normal);
  }

  /**
   * Returns the upper end of the interval that {@link #lower} starts.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   * @param probability between 0 and 1, such as 0.95
   */
  public double upper(int step, int series, double probability) {
    double normal = HalfWidth.of(probability);
    return isEmpty(step, series) ? Double.NaN : estimates[series].quantile(step, normal);
  }

  /**
   * Returns {@link #lower} and {@link #upper}, in about the time that either takes.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   * @param probability between 0 and 1, such as 0.95
   */
  public double[] interval(int step, int series, double probability) {
    double normal = HalfWidth.of(probability);
    return isEmpty(step, series)
        ? new double[] {Double.NaN, Double.NaN}
        : estimates[series].interval(step, normal);
  }

  /** Returns the readings that were left out as faults, by step and then by series. */
  public List<Outlier> outliers() {
    List<Outlier> outliers = new ArrayList<>();
    double[][] columns = panel.columns();
    for (int m = 0; m < kept.length; m++) {
      for (int n : Gaps.hidden(columns[m], kept[m])) {
        outliers.add(
            new Outlier(
                n, m, columns[m][n], estimates[m].mean(n), estimates[m].deviation(n, true)));
      }
    }
    outliers.sort(Comparator.comparingInt(Outlier::step));
    return List.copyOf(outliers);
  }

  /**
   * Returns one plausible version of the whole panel, for multiple imputation: the readings, and a
   * draw in each gap. Draws keep each series' range, and are correlated over time and between
   * series. Each call smooths the panel again.
   *
   * @param random the source of the draw
   */
  public Panel draw(RandomGenerator random) {
    Draw draw = new Draw(jointStates().draw(random), random);
    double[][] paths =
        Arrays.stream(estimates).map(series -> series.draw(draw)).toArray(double[][]::new);
    return panel.withCells(
        (n, m) ->
            !isEstimated(n, m) ? panel.value(n, m) : isEmpty(n, m) ? Double.NaN : paths[m][n]);
  }

  /**
   * Returns the predictive standard deviation of a reading at a cell, noise included.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double standardDeviation(int step, int series) {
    return isEmpty(step, series) ? Double.NaN : estimates[series].deviation(step, true);
  }

  /**
   * Returns the standard deviation of a cell's signal, which is the reading without its noise.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1, in the panel's order
   */
  public double signalDeviation(int step, int series) {
    return isEmpty(step, series) ? Double.NaN : estimates[series].deviation(step, false);
  }

  /**
   * Forecasts the steps after this panel.
   *
   * @param steps H, the number of steps ahead, at least 1
   */
  public Forecast forecast(int steps) {
    return new Forecast(parts.endingAt(sequence, execution).forecast(steps, null));
  }

  /**
   * Forecasts the steps after this panel, given the future values of the known inputs.
   *
   * @param steps H, the number of steps ahead, at least 1
   * @param inputs as for {@link FittedModel#forecast(int, Panel)}
   */
  public Forecast forecast(int steps, Panel inputs) {
    return new Forecast(parts.endingAt(sequence, execution).forecast(steps, inputs.frame()));
  }

  /**
   * Returns the joint posterior of the states, to draw from. Each call smooths the panel again, on
   * the back end and threads that these estimates were made with.
   */
  public JointStates jointStates() {
    Model model = parts.on(sequence);
    int d = model.parameters().dimension();
    return model.onStates(
        parts.readings().frames().get(sequence),
        execution,
        2.0 * d * d,
        states -> {
          double[] crosses = new double[Sizes.length(panel.steps(), d, d)];
          return new JointStates(states.marginals(model.parameters(), crosses), crosses);
        });
  }

  /**
   * Returns what the user should know about outliers, and about series that the panel and the model
   * do not share.
   */
  public List<String> warnings() {
    Inputs inputs = parts.readings().frames().get(sequence).inputs();
    List<String> warnings = new ArrayList<>(inputs.warnings());
    Map<String, Series> byName =
        parts.schema().series().stream().collect(Collectors.toMap(Series::name, s -> s));
    for (String name : panel.names()) {
      Series s = byName.getOrDefault(name, Series.leftOut(name, Double.NaN));
      if (!s.fitted() && !inputs.columns().containsKey(name)) {
        warnings.add(
            "series '"
                + s.name()
                + (Double.isNaN(s.transform().centre())
                    ? "' is not in the model, and keeps its gaps"
                    : "' was constant when the model was fitted, and its gaps get "
                        + s.transform().centre()));
      }
    }
    Set<String> present = Set.copyOf(panel.names());
    parts.schema().series().stream()
        .limit(parts.readings().names().size())
        .filter(Series::fitted)
        .filter(s -> !present.contains(s.name()))
        .forEach(
            s ->
                warnings.add(
                    "the model's series '" + s.name() + "' is absent, and counts as all gaps"));
    Frame frame = panel.frame();
    warnings.addAll(
        Warnings.outliers(
            new Sequences(List.of(frame), frame.names()),
            new Sequences(List.of(frame.with(kept, frame.names())), frame.names())));
    return List.copyOf(warnings);
  }

  /**
   * Returns ⟨xₙ⟩, of length D.
   *
   * @param step n, from 0 to N − 1
   */
  public double[] stateMean(int step) {
    return parts.states().meanAt(sequence, checked(step));
  }

  /**
   * Returns the covariance of xₙ, D × D.
   *
   * @param step n, from 0 to N − 1
   */
  public double[][] stateCovariance(int step) {
    Marginals state = parts.states().at(sequence, checked(step));
    return Matrices.rows(state.d(), state.covariance(0));
  }

  private boolean isEmpty(int step, int series) {
    BitSet steps = empty[series];
    checked(step);
    return steps != null && steps.get(step);
  }

  private int checked(int step) {
    return Objects.checkIndex(step, panel.steps());
  }
}
