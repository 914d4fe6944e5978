package fastlssm.internal.fit;

import fastlssm.Timeline;
import fastlssm.internal.forecast.Forecaster;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.InputLayer;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.ProfileLayer;
import fastlssm.internal.layers.Remainder;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.TrendLayer;
import fastlssm.internal.layers.cycles.Cycle;
import fastlssm.internal.layers.cycles.Season;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Inputs;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.internal.variables.Total;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Execution;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a fit found, without its data. Immutable.
 *
 * @param schema the series
 * @param layers one for each entry of {@link Layers}
 * @param end where the last panel ended; null after a fit from sums
 */
public record Model(Schema schema, List<Layer> layers, @Nullable End end) {
  /**
   * Where a panel ends.
   *
   * @param future starts at the step after the last
   * @param clock the clock that the cycles follow
   * @param totals where each of the user's series stands, if it is a running total
   * @param forecaster null if the layers alone forecast, as in the plain model
   */
  public record End(
      Timeline future,
      UtcOffsets clock,
      List<Total.Anchor> totals,
      @Nullable Forecaster forecaster) {}

  /** Returns the model's series, fitted or not. */
  public List<Series> series() {
    return schema.series();
  }

  /** Returns the layer of a class. */
  public <T extends Layer> T layer(Class<T> type) {
    return Layer.only(type, layers);
  }

  /** Returns q(C), q(A) and the rest of the state-space model's parameters. */
  public Parameters parameters() {
    return layer(StateLayer.class).parameters();
  }

  /** Returns the names of the known inputs. */
  public List<String> inputs() {
    return layer(InputLayer.class).names();
  }

  /** Returns the names of the cycles. */
  public List<String> cycles() {
    return cycles(layers);
  }

  static List<String> cycles(List<Layer> layers) {
    return Stream.concat(
            Layer.only(CycleLayer.class, layers).cycles().stream().map(Cycle::name),
            Layer.only(ProfileLayer.class, layers).seasons().stream().map(Season::name))
        .distinct()
        .toList();
  }

  /** Estimates every layer on a panel, with the parameters held. */
  public Decomposition apply(Frame frame, Execution execution) {
    Sequences raw = matched(List.of(frame));
    Plan plan = plan(raw, execution, 4.0 * series().size());
    Sequences readings = schema.encoding().screen(raw, plan);
    Remainder remainder = new Remainder(plan, schema.encoding().encode(readings), series());
    return explained(
        series(),
        () -> {
          layers.forEach(layer -> remainder.subtract(layer.apply(remainder)));
          return new Decomposition(schema, readings, remainder.components(), null, end);
        });
  }

  /**
   * Runs some work on the smoother of one panel's latent states.
   *
   * @param extra how many doubles the work needs for each step
   */
  public <T> T onStates(Frame frame, Execution execution, double extra, Function<States, T> work) {
    Sequences data =
        schema.encoding().encode(new Sequences(List.of(onClock(frame)), schema.encoding().names()));
    Remainder remainder = new Remainder(plan(data, execution, extra), data, series());
    layers
        .subList(0, Layers.FIXED.size())
        .forEach(layer -> remainder.subtract(layer.apply(remainder)));
    return explained(series(), () -> work.apply(layer(StateLayer.class).smoother(remainder)));
  }

  /**
   * Returns the estimates for the steps after the last panel, as for a panel with no readings.
   *
   * @param known a table with the inputs' future values, if there is one
   */
  public Decomposition forecast(int steps, @Nullable Frame known) {
    if (end == null) {
      throw new IllegalArgumentException(
          "a model that was fitted from sums has no last panel; apply it to one, and forecast from"
              + " that");
    } else if (steps < 1) {
      throw new IllegalArgumentException("a forecast needs at least 1 step, not " + steps);
    }
    int d = parameters().dimension();
    Sizes.require(
        "a forecast of " + steps + " steps",
        (double) steps * (4.0 * series().size() + d + d * d),
        (double) steps * d * d);
    Frame blank = Frame.empty(schema.encoding().names(), end.future, end.clock, steps);
    Frame future =
        blank.with(Inputs.future(inputs(), known == null ? blank : known, end.future, steps));
    return new Decomposition(
        schema,
        new Sequences(List.of(future), future.names()),
        end.forecaster == null
            ? layers.stream().map(layer -> layer.extend(future)).toList()
            : List.of(end.forecaster.extend(layers, future)),
        end.totals);
  }

  /** Matches panels to the series. A model with no cycles also takes panels with no calendar. */
  public Sequences matched(List<Frame> frames) {
    Set<String> known =
        Set.copyOf(
            Series.names(Series.rows(series()).isEmpty() ? series() : Series.rows(series())));
    boolean timeless = cycles().isEmpty() && layer(TrendLayer.class).slopes().length == 0;
    for (Frame frame : frames) {
      if (frame.names().stream().noneMatch(known::contains)) {
        throw new IllegalArgumentException(
            "no series has a name that the model knows: the data start with '"
                + frame.names().get(0)
                + "', and the model with '"
                + series().get(0).name()
                + "'");
      }
      if (end != null
          && !(timeless
              && (end.future instanceof Timeline.Numbers
                  || frame.timeline() instanceof Timeline.Numbers))) {
        Sequences.requireSameStep("the panel", frame.timeline(), "the model", end.future);
      }
    }
    return new Sequences(frames.stream().map(this::onClock).toList(), schema.encoding().names());
  }

  /** A panel that does not say what its local clock is has that of the data that were fitted. */
  private Frame onClock(Frame given) {
    Frame frame = Inputs.separated(given, inputs());
    if (end == null || !schema.localClock()) {
      return frame.on(UtcOffsets.NONE);
    }
    return frame.clock().equals(UtcOffsets.NONE) ? frame.on(end.clock) : frame;
  }

  /** Returns a number that tells apart the models that sums may be taken under. */
  public int fingerprint() {
    return Objects.hash(
        series().stream().map(s -> List.of(s.name(), s.transform().scale())).toList(),
        parameters().loadings().stream().map(row -> Arrays.hashCode(row.mean())).toList(),
        Arrays.hashCode(parameters().dynamics().mean()));
  }

  /** Plans one pass, and refuses it if it cannot fit with so many more doubles for each step. */
  private Plan plan(Sequences data, Execution execution, double extra) {
    long states = MaskedSmoother.states(data.lengths());
    int d = parameters().dimension();
    Plan plan = Planner.plan(execution, new Planner.Job(states, d, series().size(), 1));
    MaskedSmoother.requireRoom(plan, states, d, series().size(), extra * (double) states);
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
