package fastlssm.internal.fit;

import fastlssm.ResidualModel;
import fastlssm.Transformation;
import fastlssm.internal.em.Resources;
import fastlssm.internal.layers.Choice;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Settings;
import fastlssm.internal.panel.Scales;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The models that could be fitted to some data, and the parts that several of them share. */
final class Family {
  /**
   * The layers before the latent states, fitted to all the data.
   *
   * @param series the series on the scale that the layers have
   * @param layers one for each of {@link Layers#FIXED}
   * @param warnings what the user should know of them
   */
  record Fixed(List<Series> series, List<Layer> layers, List<String> warnings) {
    static Fixed of(Model model) {
      return new Fixed(model.series(), model.layers().subList(0, Layers.FIXED.size()), List.of());
    }
  }

  final Settings settings;
  final Inspection data;
  final Plan plan;
  private final Map<Transformation, List<Series>> scales = new EnumMap<>(Transformation.class);
  private final Map<Choice, Fixed> fixed = new HashMap<>();

  Family(Settings settings, Inspection data, Plan plan) {
    this.settings = settings;
    this.data = data;
    this.plan = plan;
  }

  /** Returns the structure that the options ask for, with the usual answer to each open choice. */
  Choice first(@Nullable Model earlier) {
    Choice chosen = earlier == null ? null : earlier.schema().choice();
    if (chosen != null) {
      return settings.residuals ? chosen : chosen.with(ResidualModel.SEPARATE);
    }
    int count = settings.automatic() ? Series.rows(data.series()).size() : data.series().size();
    int d = earlier == null ? settings.dimensionFor(count) : earlier.parameters().dimension();
    return new Choice(
        settings.states ? d : 0,
        settings.transform == Transformation.AUTO ? Transformation.NONE : settings.transform,
        settings.residualModel == ResidualModel.AUTO || !settings.residuals
            ? ResidualModel.SEPARATE
            : settings.residualModel,
        !Boolean.FALSE.equals(settings.localClock)
            && settings.automatic()
            && data.readings().hasClock(),
        data.cycles());
  }

  /** Returns the model's series, with those that a transform suits on its scale. */
  List<Series> series(Transformation transform) {
    return scales.computeIfAbsent(
        transform,
        kind -> {
          Series[] series = data.series().toArray(Series[]::new);
          plan.forEach(
              series.length,
              m -> {
                if (kind != Transformation.NONE && data.transformable().get(m)) {
                  series[m] = Scales.transformed(series[m], data.encoded().pieces(m), kind);
                }
              });
          return List.of(series);
        });
  }

  /** Fits the layers before the latent states to all the data, once for each way to have them. */
  Fixed fixed(Choice choice) {
    return fixed.computeIfAbsent(
        choice.withDimension(0).with(ResidualModel.SEPARATE),
        key -> {
          if (settings.cycles || settings.periods.length > 0 || !settings.inputs.isEmpty()) {
            settings.stages.accept("fitting the cycles and inputs");
          }
          List<Series> series = series(key.transform());
          Draft draft =
              Layers.fit(draft(settings, key, series, data.readings()), List.of(), Layers.FIXED);
          List<Layer> layers =
              draft.remainder().components().stream().map(c -> c.endingAt(0)).toList();

          return new Fixed(series, layers, draft.warnings());
        });
  }

  /** Starts a fit to the data, or to a sample of them. */
  Draft draft(Settings options, Choice choice, List<Series> series, Sequences readings) {
    Planner.Job job =
        new Planner.Job(readings.steps(), Math.max(1, choice.dimension()), series.size(), 1);
    Plan own =
        readings.steps() == data.readings().steps()
            ? plan
            : Planner.plan(
                Resources.withBackend(settings.execution, plan.arithmetic().backend()), job);
    return new Draft(
        options, choice, own, data.encoding().encode(onClock(readings, choice)), series);
  }

  static Sequences onClock(Sequences readings, Choice choice) {
    return choice.localClock() ? readings : readings.map(frame -> frame.on(UtcOffsets.NONE));
  }
}
