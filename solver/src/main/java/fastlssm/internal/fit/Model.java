package fastlssm.internal.fit;

import fastlssm.Timeline;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.masked.MaskedSmoother;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a fit found, without its data. Immutable.
 *
 * @param series every series, fitted or not
 * @param layers one for each entry of {@link Layers}
 * @param future starts at the step after the last panel; null after a fit from sums
 */
public record Model(List<Series> series, List<Layer> layers, @Nullable Timeline future) {
  /** Returns the layer of a class. */
  public <T extends Layer> T layer(Class<T> type) {
    return only(type, layers);
  }

  static <T> T only(Class<T> type, List<?> among) {
    int index = 0;
    while (!type.isInstance(among.get(index))) {
      index++;
    }
    return type.cast(among.get(index));
  }

  /** Returns q(C), q(A) and the rest of the state-space model's parameters. */
  public Parameters parameters() {
    return layer(StateLayer.class).parameters();
  }

  /** Estimates every layer on data whose series are those of this model. */
  public Decomposition apply(Sequences data, Execution execution) {
    Remainder remainder = new Remainder(plan(data, execution, 4.0 * series.size()), data, series);
    return explained(
        series,
        () -> {
          layers.forEach(layer -> remainder.subtract(layer.apply(remainder)));
          return new Decomposition(series, data, remainder.components(), remainder.plan());
        });
  }

  /**
   * Runs some work on the smoother of one panel's latent states.
   *
   * @param extra how many doubles the work needs for each step
   */
  public <T> T onStates(Frame frame, Execution execution, double extra, Function<States, T> work) {
    Sequences data = new Sequences(List.of(frame), Series.names(series));
    Remainder remainder = new Remainder(plan(data, execution, extra), data, series);
    StateLayer states = layer(StateLayer.class);
    for (Layer layer : layers.subList(0, layers.indexOf(states))) {
      remainder.subtract(layer.apply(remainder));
    }
    return explained(series, () -> work.apply(states.smoother(remainder)));
  }

  /** Returns the estimates for the steps after the last panel, as for a panel with no readings. */
  public Decomposition forecast(int steps) {
    Timeline timeline = future;
    if (timeline == null) {
      throw new IllegalArgumentException(
          "a model that was fitted from sums has no last panel; apply it to one, and forecast from"
              + " that");
    } else if (steps < 1) {
      throw new IllegalArgumentException("a forecast needs at least 1 step, not " + steps);
    }
    int d = parameters().dimension();
    Sizes.require(
        "a forecast of " + steps + " steps",
        (double) steps * (4.0 * series.size() + d + d * d),
        (double) steps * d * d);
    return new Decomposition(
        series,
        Sequences.empty(Series.names(series), timeline, steps),
        layers.stream().map(layer -> layer.extend(timeline, steps)).toList(),
        new Plan(ScalarArithmetic.INSTANCE, 1));
  }

  /** Matches panels to the series. A model with no cycles also takes panels with no calendar. */
  public Sequences matched(List<Frame> frames) {
    Set<String> known = Set.copyOf(Series.names(Series.rows(series)));
    for (Frame frame : frames) {
      if (frame.names().stream().noneMatch(known::contains)) {
        throw new IllegalArgumentException(
            "no series has a name that the model knows: the data start with '"
                + frame.names().get(0)
                + "', and the model with '"
                + series.get(0).name()
                + "'");
      }
      if (future != null
          && !(layer(CycleLayer.class).cycles().isEmpty()
              && (future instanceof Timeline.Numbers
                  || frame.timeline() instanceof Timeline.Numbers))) {
        Sequences.requireSameStep("the panel", frame.timeline(), "the model", future);
      }
    }
    return new Sequences(frames, Series.names(series));
  }

  /** Returns a number that tells apart the models that sums may be taken under. */
  public int fingerprint() {
    return Objects.hash(
        series,
        parameters().loadings().stream().map(row -> Arrays.hashCode(row.mean())).toList(),
        Arrays.hashCode(parameters().dynamics().mean()));
  }

  /** Plans one pass, and refuses it if it cannot fit with so many more doubles for each step. */
  private Plan plan(Sequences data, Execution execution, double extra) {
    long states = MaskedSmoother.states(data.lengths());
    int d = parameters().dimension();
    Plan plan = Planner.plan(execution, new Planner.Job(states, d, series.size(), 1));
    MaskedSmoother.requireRoom(plan, states, d, series.size(), extra * (double) states);
    return plan;
  }

  /** Runs some work, and names the series if its arithmetic breaks down. */
  static <T> T explained(List<Series> series, Supplier<T> work) {
    try {
      return work.get();
    } catch (Breakdown e) {
      throw e.explained(Series.names(Series.rows(series)));
    }
  }
}
