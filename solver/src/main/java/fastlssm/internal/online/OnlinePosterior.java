package fastlssm.internal.online;

import fastlssm.internal.Matrices;
import fastlssm.online.OnlineModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that a filter knows after some rows. An update makes a new one.
 *
 * @param steps the number of rows
 * @param origins what is subtracted from each series: in its own units, its first reading, which
 *     keeps a large offset out of the sums of squares; otherwise 0
 * @param fixed the sums over the states that are past revision
 * @param window the later states
 */
public record OnlinePosterior(
    long steps,
    double[] origins,
    OnlineStatistics fixed,
    List<StateConditional> window,
    OnlineParameters parameters) {
  private static final int SWEEPS = 2;
  private static final int RESTART_SWEEPS = 60;
  private static final int WHITENED_SWEEPS = 45;

  public static OnlinePosterior initial(OnlineModel model, int series) {
    int width = OnlineParameters.width(model);
    OnlineStatistics none =
        new OnlineStatistics(
            model.latentDimension(),
            Collections.nCopies(
                series, new SeriesStatistics(0, 0, new double[width], new double[width * width])));
    double[] origins = new double[series];
    return new OnlinePosterior(
        0, origins, none, List.of(), OnlineParameters.prior(model, priors(model, none, origins)));
  }

  private static List<SeriesPrior> priors(
      OnlineModel model, OnlineStatistics sums, double[] origins) {
    return IntStream.range(0, origins.length)
        .mapToObj(m -> SeriesPrior.of(model, sums.series.get(m), origins[m]))
        .toList();
  }

  /** Returns the sums over all states. */
  OnlineStatistics sums() {
    return fixed.plus(window);
  }

  public double bound(OnlineModel model) {
    OnlineStatistics sums = sums();
    return window.isEmpty()
        ? 0
        : OnlineElbo.of(model, priors(model, sums, origins), parameters, sums);
  }

  /** Returns the belief after one more row. */
  public OnlinePosterior after(OnlineModel model, double[] readings) {
    if (window.isEmpty() && Arrays.stream(readings).allMatch(Double::isNaN)) {
      // The chain starts at the first reading, so that empty rows do not use up the warm-up.
      return new OnlinePosterior(steps + 1, origins, fixed, window, parameters);
    }
    long states = fixed.states + window.size() + 1;
    boolean warming = states <= model.warmUp();
    int leaving = warming ? 0 : Math.max(0, window.size() + 1 - model.lag());
    OnlineStatistics settled = fixed.plus(window.subList(0, leaving));
    double[] shifts = originsWith(model, readings);
    List<double[]> rows = new ArrayList<>();
    window.subList(leaving, window.size()).forEach(conditional -> rows.add(conditional.row()));
    rows.add(Matrices.plus(readings, -1, shifts));
    List<SeriesPrior> priors = priors(model, settled.plus(withoutStates(model, rows)), shifts);

    // A dimension that a few rows cannot support shrinks to zero, and would be slow to come back.
    // So during the warm-up the parameters start afresh whenever the number of rows has doubled.
    boolean restart =
        warming && (states <= 8 || Long.bitCount(states) == 1 || states == model.warmUp());
    OnlineParameters q = restart ? OnlineParameters.random(model, priors) : parameters;
    for (int sweep = 1; ; sweep++) {
      List<StateConditional> conditionals = StateConditional.smooth(rows, q, settled.states == 0);
      OnlineStatistics sums = settled.plus(conditionals);
      q = q.updatedFrom(model, priors, sums);
      if (sweep == (restart ? RESTART_SWEEPS : SWEEPS)) {
        if (!Double.isFinite(OnlineElbo.of(model, priors, q, sums))) {
          throw Normal.breakdown();
        }
        return new OnlinePosterior(steps + 1, shifts, settled, conditionals, q);
      }
      if (restart && sweep <= WHITENED_SWEEPS && states > 1) {
        q = q.whitened(sums);
      }
    }
  }

  /** Returns the rows with placeholder states, which is enough to sum the readings alone. */
  private static List<StateConditional> withoutStates(OnlineModel model, List<double[]> rows) {
    int d = model.latentDimension();
    return rows.stream()
        .map(
            row ->
                new StateConditional(
                    row, new double[d * d], new double[d], Matrices.identity(d, 1)))
        .toList();
  }

  private double[] originsWith(OnlineModel model, double[] readings) {
    double[] out = origins.clone();
    for (int m = 0; model.ownUnits() && m < out.length; m++) {
      if (!Double.isNaN(readings[m]) && unseen(m)) {
        out[m] = readings[m];
      }
    }
    return out;
  }

  private boolean unseen(int series) {
    return fixed.series.get(series).count == 0
        && window.stream().allMatch(conditional -> Double.isNaN(conditional.row()[series]));
  }

  /** Returns q of the latest state; before any reading, that of the first state's mean. */
  public Normal latestState() {
    return window.isEmpty() ? parameters.origin() : sums().last;
  }
}
