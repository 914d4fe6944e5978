package fastlssm.internal.forecast;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Remainder;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.Transform;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The steps before each of some origins, as deviations from each series' recent mean. The latent
 * states are filtered over these alone, so that no later reading helps them, and so that they keep
 * working when a level has moved away from the one that was fitted.
 */
final class Deviations {
  /** The state is filtered over so many steps. */
  static final int WINDOW = 100;

  /** The recent mean is over so many steps. */
  private static final int RECENT = 500;

  private final History history;
  private final int[] origins;

  // Each by origin and row of C.
  private final double[][] anchors;
  private final double[][][] windows;

  /** The forecast from just before a short history, and the steps between the two. */
  private @Nullable SharedForecast earlier;

  private int gap;

  /** That forecast by row and step. */
  private double[][] expected = {};

  Deviations(History history, int... origins) {
    this.history = history;
    this.origins = origins;
    anchors = new double[origins.length][history.rows.size()];
    windows = new double[origins.length][history.rows.size()][];
  }

  /**
   * Lets a history that is too short for a recent mean go on from an earlier forecast. The filters
   * are linear, so they take in that forecast's errors, and its state is added to theirs.
   */
  void goOnFrom(SharedForecast earlier, int gap) {
    if (history.steps() < RECENT) {
      this.earlier = earlier;
      this.gap = gap;
      expected =
          earlier.at(
              IntStream.rangeClosed(gap + 1, gap + history.steps()).toArray(), history.layers);
    }
  }

  /**
   * Takes in one series. Different rows may be set at the same time.
   *
   * @param cycles the fitted cycles at each step
   * @param age how many earlier steps may count towards its recent mean
   */
  void set(int row, double[] readings, double[] cycles, int age) {
    double[] x = new double[history.steps()];
    double[] sums = new double[x.length + 1];

    for (int n = Math.max(0, origins[0] + 1 - RECENT); n < x.length; n++) {

      x[n] = readings[n] - cycles[n];
      sums[n + 1] = sums[n] + (Double.isNaN(x[n]) ? history.estimate(row, n) - cycles[n] : x[n]);
    }
    for (int o = 0; o < origins.length; o++) {
      int end = origins[o] + 1;
      int recent = Math.min(RECENT, end);
      int older = earlier == null ? 0 : Math.min(age, RECENT - recent);
      double anchor = earlier == null ? 0 : earlier.anchors()[row];
      double mean = (older * anchor + sums[end] - sums[end - recent]) / (older + recent);
      int from = Math.max(0, end - WINDOW);
      double[] window = Arrays.copyOfRange(x, from, end);
      Arrays.setAll(
          window, n -> window[n] - mean - (earlier == null ? 0 : expected[row][from + n] - anchor));
      windows[o][row] = window;
      anchors[o][row] = mean;
    }
  }

  /** Returns the forecast from each origin. */
  List<SharedForecast> forecasts(Plan plan) {
    List<String> names = Series.names(history.rows);
    List<Frame> frames =
        Arrays.stream(windows)
            .map(w -> new Frame(w, names, history.frame.timeline(), UtcOffsets.NONE))
            .toList();
    List<Series> series =
        history.rows.stream().map(s -> new Series(s.name(), s.row(), Transform.IDENTITY)).toList();
    Remainder remainder = new Remainder(plan, new Sequences(frames, names), series);
    StateLayer.Posterior states =
        (StateLayer.Posterior) Layer.only(StateLayer.class, history.layers).apply(remainder);
    remainder.subtract(states);
    Component residuals = Layer.only(ResidualLayer.class, history.layers).apply(remainder);
    List<SharedForecast> forecasts = new ArrayList<>();
    for (int o = 0; o < origins.length; o++) {
      int last = frames.get(o).steps() - 1;
      double[] own = new double[names.size()];
      for (int row = 0; row < own.length; row++) {
        own[row] = residuals.mean(o, row, last);
      }
      SharedForecast found = new SharedForecast(anchors[o], states.at(o, last).mean(0), own);
      forecasts.add(
          earlier == null ? found : found.plus(earlier, gap + origins[o] + 1, history.layers));
    }
    return forecasts;
  }
}
