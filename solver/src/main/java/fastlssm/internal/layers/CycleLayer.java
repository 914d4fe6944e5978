package fastlssm.internal.layers;

import static fastlssm.internal.json.Document.object;

import fastlssm.internal.Matrices;
import fastlssm.internal.json.Node;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.cycles.CycleFit;
import fastlssm.internal.layers.cycles.Harmonics;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.series.Regressors;
import fastlssm.kernels.internal.series.SharedRegression;
import java.util.ArrayList;
import java.util.Arrays;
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
  /** From this many cells the cycles are not tabulated, if their harmonics take less room. */
  private static final long MANY_CELLS = 1_000_000;

  /** Returns the layer when it is switched off. */
  public static CycleLayer none(int rows) {
    return new CycleLayer(List.of(), new double[rows][0], new double[rows]);
  }

  /** Chooses the cycles that the data show, and fits them by least squares. */
  public static Component fit(Draft draft) {
    Remainder remainder = draft.remainder();
    Sequences data = remainder.data();
    List<Series> rows = Series.rows(draft.series());
    List<Cycle> candidates =
        Cycle.candidates(data.timeline(), data.steps(), draft.choice().cycles());
    if (candidates.isEmpty() || rows.isEmpty()) {
      return none(rows.size()).apply(remainder);
    }
    CycleFit.Result found =
        new CycleFit(remainder.plan(), remainder.values(), data.frames(), candidates).result();
    for (Cycle cycle : candidates) {
      if (cycle.given() && !found.cycles().contains(cycle)) {
        draft.warn("no series covers enough of the " + cycle.name() + " cycle, so it is left out");
      }
    }
    if (found.cycles().isEmpty()) {
      return none(rows.size()).apply(remainder);
    }
    for (Series series : draft.series()) {
      if (series.fitted() && found.borrowedVariances()[series.row()] > 0) {
        draft.warn(
            "series '"
                + series.name()
                + "' covers too little of a cycle to fit it; a similar series lends it, if there is"
                + " one, and the error bars are wider");
      }
    }
    return new CycleLayer(found.cycles(), found.coefficients(), found.borrowedVariances())
        .apply(remainder);
  }

  @Override
  public Component apply(Remainder remainder) {
    return on(remainder.plan(), remainder.data().frames());
  }

  @Override
  public Component extend(Frame future) {
    return on(new Plan(ScalarArithmetic.INSTANCE, 1), List.of(future));
  }

  private Component on(Plan plan, List<Frame> frames) {
    return new Values(
        this, cycles.isEmpty() ? List.of() : frames.stream().map(f -> cells(plan, f)).toList());
  }

  /** Leaves out the cycles that were not given and have not come round twice. */
  @Override
  public Layer recurring(double seen) {
    double[][] kept = Arrays.stream(coefficients).map(double[]::clone).toArray(double[][]::new);
    int term = 1;
    for (Cycle cycle : cycles) {
      int next = term + 2 * cycle.frequencies().length;
      for (int row = 0; row < kept.length && !cycle.given() && !cycle.repeatsIn(seen); row++) {
        Arrays.fill(kept[row], term, next, 0);
      }
      term = next;
    }
    return new CycleLayer(cycles, kept, borrowedVariances);
  }

  private Cells cells(Plan plan, Frame frame) {
    SharedRegression.Design design = Cycle.harmonics(cycles).on(frame.timeline(), frame.clock());
    int rows = coefficients.length;
    int steps = frame.steps();
    SharedRegression regression = new SharedRegression(plan, design, rows);
    return (long) rows * steps < MANY_CELLS || rows < 2 * design.terms()
        ? new Tabulated(regression.predict(coefficients, steps))
        : new Combined(regression.tabulate(steps), coefficients);
  }

  /** The cycles of one sequence. */
  private interface Cells {
    double at(int row, int step);

    void add(int row, int from, double factor, double[] values);
  }

  private record Tabulated(double[][] table) implements Cells {
    @Override
    public double at(int row, int step) {
      return table[row][step];
    }

    @Override
    public void add(int row, int from, double factor, double[] values) {
      Matrices.add(factor, table[row], from, values);
    }
  }

  private record Combined(Regressors harmonics, double[][] coefficients) implements Cells {
    @Override
    public double at(int row, int step) {
      return harmonics.at(coefficients[row], step);
    }

    @Override
    public void add(int row, int from, double factor, double[] values) {
      harmonics.add(Matrices.scaled(factor, coefficients[row]), from, values);
    }
  }

  /** The cycles of each sequence. */
  private record Values(CycleLayer layer, List<Cells> values) implements Component {
    @Override
    public double mean(int sequence, int row, int step) {
      return isZero() ? 0 : values.get(sequence).at(row, step);
    }

    @Override
    public void addMeans(int sequence, int row, int from, double factor, double[] sums) {
      if (!isZero()) {
        values.get(sequence).add(row, from, factor, sums);
      }
    }

    @Override
    public void addVariance(int sequence, int row, int step, Variance sum) {
      sum.borrowed += layer.borrowedVariances[row];
    }

    @Override
    public boolean isIdle() {
      return isZero() && Arrays.stream(layer.borrowedVariances).allMatch(v -> v == 0);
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
  public void store(Fields fields) {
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
  public static Layer read(Stored file) {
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
