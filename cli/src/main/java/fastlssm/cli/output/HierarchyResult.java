package fastlssm.cli.output;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.data.Score;
import fastlssm.data.internal.table.RegressionTable;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.HierarchicalStates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the {@code hierarchy} command found.
 *
 * @param table what was read
 * @param train the steps that are not scored
 * @param fit the run of EM, or null if the parameters were read from a file
 * @param parameters those that were used
 * @param states smoothed over all steps
 * @param forecasts one step ahead, for all steps
 * @param outliers for each series, the steps that the forecaster left out
 */
public record HierarchyResult(
    RegressionTable table,
    int train,
    @Nullable HierarchicalFit fit,
    HierarchicalParameters parameters,
    HierarchicalStates states,
    HierarchicalForecasts forecasts,
    List<long[]> outliers) {
  private static final int MOST_NAMED = 10;

  /** Returns the responses. */
  public Panel responses() {
    return table.data().responses();
  }

  /** Scores the forecasts of all series after the training steps. */
  public Score score() {
    return score(0, responses().series());
  }

  /** Scores the forecasts of the series from one index up to another, which is left out. */
  public Score score(int from, int to) {
    Panel y = responses();
    return Score.of(
        Panel.of(
            y.steps(),
            y.names().subList(from, to),
            (t, i) -> t < train ? Double.NaN : y.value(t, from + i)),
        (t, i) -> forecasts.means().value(t, from + i),
        (t, i) -> forecasts.standardDeviations().value(t, from + i));
  }

  /** Returns the iterations of EM. */
  public List<Progress> trace() {
    return fit == null ? List.of() : fit.trace();
  }

  /** Returns the model's warnings. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(fit == null ? List.of() : fit.warnings());
    if (!states.converged()) {
      warnings.add("smoothing all steps ran out of sweeps, so states.csv is inexact");
    }
    List<String> places = laterOutliers();
    if (!places.isEmpty()) {
      int more = places.size() - MOST_NAMED;
      warnings.add(
          "outliers were left out in forecasting or smoothing: "
              + String.join(", ", places.subList(0, Math.min(places.size(), MOST_NAMED)))
              + (more > 0 ? " and " + more + " more" : ""));
    }
    return warnings;
  }

  /** Names the outliers that the fit's own warning does not cover. */
  private List<String> laterOutliers() {
    Panel y = responses();
    List<String> places = new ArrayList<>();
    for (int i = 0; i < y.series(); i++) {
      BitSet steps = new BitSet();
      Arrays.stream(outliers.get(i)).forEach(t -> steps.set((int) t));
      Arrays.stream(states.outliers(i)).forEach(steps::set);
      if (fit != null) {
        Arrays.stream(fit.states().outliers(i)).forEach(steps::clear);
      }
      String name = y.names().get(i);
      steps.stream().forEach(t -> places.add("'" + name + "' at " + y.timeline().label(t)));
    }
    return places;
  }

  /** Returns what a level's nodes are called. */
  public String levelName(int level) {
    return level == 0 ? "top" : table.levelNames().get(level - 1);
  }

  /**
   * Returns a name, such as {@code store=2:price}, for each coefficient of each node of a level.
   */
  public List<String> stateNames(int level) {
    List<String> coefficients = parameters.coefficients();
    return states.names(level).stream()
        .map(node -> level == 0 ? node : levelName(level) + "=" + node)
        .flatMap(node -> coefficients.stream().map(name -> node + ":" + name))
        .toList();
  }
}
