package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.Timeline;
import fastlssm.internal.Matrices;
import fastlssm.internal.fit.Component;
import fastlssm.internal.fit.Draft;
import fastlssm.internal.fit.Layer;
import fastlssm.internal.fit.Model;
import fastlssm.internal.fit.ModelFile;
import fastlssm.internal.fit.Remainder;
import fastlssm.internal.fit.Settings;
import fastlssm.internal.fit.Variance;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.cycles.CycleFit;
import fastlssm.internal.layers.cycles.Harmonics;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.SharedRegression;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The cycles: harmonics that all series share, with coefficients of their own.
 *
 * @param cycles the frequencies
 * @param coefficients for each row of C, on their {@link Harmonics}; none if there are no cycles
 * @param borrowedVariances for each row, the variance of the cycles that it took from a peer
 */
public record CycleLayer(List<Cycle> cycles, double[][] coefficients, double[] borrowedVariances)
    implements Layer {
  /** Returns the layer when it is switched off. */
  public static CycleLayer none(int rows) {
    return new CycleLayer(List.of(), new double[rows][0], new double[rows]);
  }

  /** Chooses and fits the cycles, and makes the spread about them each series' unit. */
  public static Component fit(Draft draft) {
    Model earlier = draft.settings().resumed;
    CycleLayer layer = earlier == null ? fresh(draft) : earlier.layer(CycleLayer.class);
    return layer.apply(draft.remainder());
  }

  private static CycleLayer fresh(Draft draft) {
    Settings settings = draft.settings();
    Sequences data = draft.remainder().data();
    List<Series> rows = Series.rows(draft.series());
    List<Timeline> timelines = data.frames().stream().map(Frame::timeline).toList();
    List<Cycle> candidates =
        Cycle.candidates(timelines.get(0), data.steps(), settings.cycles, settings.periods);
    if (candidates.isEmpty()) {
      return none(rows.size());
    }
    CycleFit.Result found =
        new CycleFit(draft.remainder().plan(), draft.remainder().values(), timelines, candidates)
            .result();
    for (Cycle cycle : candidates) {
      if (cycle.given() && !found.cycles().contains(cycle)) {
        draft.warn("no series covers enough of the " + cycle.name() + " cycle, so it is left out");
      }
    }
    if (found.cycles().isEmpty()) {
      return none(rows.size());
    }
    double[] factors = new double[rows.size()];
    for (int row = 0; row < factors.length; row++) {
      factors[row] = settings.scaling ? Math.sqrt(found.variances()[row]) : 1;
      found.coefficients()[row] = Matrices.scaled(1 / factors[row], found.coefficients()[row]);
      found.borrowedVariances()[row] /= factors[row] * factors[row];
      if (found.borrowedVariances()[row] > 0) {
        draft.warn(
            "series '"
                + rows.get(row).name()
                + "' covers too little of a cycle to fit it; a similar series lends it, if there is"
                + " one, and the error bars are wider");
      }
    }
    draft.rescale(factors);
    return new CycleLayer(found.cycles(), found.coefficients(), found.borrowedVariances());
  }

  @Override
  public Component apply(Remainder remainder) {
    return new Values(
        this,
        remainder.data().frames().stream()
            .map(frame -> on(remainder.plan(), frame.timeline(), frame.steps()))
            .toList());
  }

  @Override
  public Component extend(Timeline future, int steps) {
    double[][] values = on(new Plan(ScalarArithmetic.INSTANCE, 1), future, steps);
    return new Values(this, Collections.singletonList(values));
  }

  private double[][] on(Plan plan, Timeline timeline, int steps) {
    return cycles.isEmpty()
        ? new double[0][]
        : new SharedRegression(plan, Cycle.harmonics(cycles).on(timeline), coefficients.length)
            .predict(coefficients, steps);
  }

  /** The cycles by sequence, row and step. */
  private record Values(CycleLayer layer, List<double[][]> values) implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      return isZero() ? 0 : values.get(sequence)[row][step];
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      sum.borrowed += layer.borrowedVariances[row];
    }

    @Override
    public boolean isZero() {
      return layer.cycles.isEmpty();
    }

    @Override
    public Layer endingAt(int sequence) {
      return layer;
    }
  }

  @Override
  public void store(ModelFile.Fields fields) {
    fields
        .root()
        .put(
            "cycles",
            cycles.stream()
                .map(
                    c ->
                        object(
                            "name", c.name(), "frequencies", c.frequencies(), "given", c.given()))
                .toList());
    fields.putEach(
        "cycles",
        row -> object("coefficients", coefficients[row], "doubt", borrowedVariances[row]));
  }

  /** Reads what {@link #store} wrote. */
  public static Layer read(ModelFile.Nodes file) {
    List<Cycle> cycles = new ArrayList<>();
    for (Node c : file.root().get("cycles").items()) {
      double[] frequencies =
          c.get("frequencies").items().stream().mapToDouble(Node::positive).toArray();
      cycles.add(new Cycle(c.get("name").text(), frequencies, c.get("given").flag()));
    }
    int terms = cycles.isEmpty() ? 0 : Cycle.harmonics(cycles).terms();
    return new CycleLayer(
        cycles,
        file.each("cycles", c -> c.get("coefficients").vector(terms)).toArray(double[][]::new),
        file.numbers("cycles", c -> c.get("doubt").nonNegative()));
  }
}
