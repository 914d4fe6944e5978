package fastlssm.internal.fit;

import fastlssm.internal.layers.CalibrationLayer;
import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.Draft;
import fastlssm.internal.layers.InputLayer;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.ProfileLayer;
import fastlssm.internal.layers.Remainder;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.layers.Stored;
import fastlssm.internal.layers.TrendLayer;
import java.util.List;
import java.util.function.Function;

/** The one list of the layers, in the order in which they are fitted and removed. */
final class Layers {
  /**
   * How a layer comes about.
   *
   * @param fit fits it to what the layers before it leave, and returns what it explains there
   * @param read reads it from a model file
   */
  record Kind(Function<Draft, Component> fit, Function<Stored, Layer> read) {}

  /** The regressions on inputs and time, which come before the latent states. */
  static final List<Kind> FIXED =
      List.of(
          new Kind(InputLayer::fit, InputLayer::read),
          new Kind(TrendLayer::fit, TrendLayer::read),
          new Kind(CycleLayer::fit, CycleLayer::read),
          new Kind(ProfileLayer::fit, ProfileLayer::read));

  /** The rest. */
  static final List<Kind> RANDOM =
      List.of(
          new Kind(StateLayer::fit, StateLayer::read),
          new Kind(ResidualLayer::fit, ResidualLayer::read),
          new Kind(CalibrationLayer::fit, CalibrationLayer::read));

  private Layers() {}

  /** Adds layers that are known already to a draft, then fits some more. */
  static Draft fit(Draft draft, List<Layer> known, List<Kind> kinds) {
    Remainder remainder = draft.remainder();
    known.forEach(layer -> remainder.subtract(layer.apply(remainder)));
    for (Kind kind : kinds) {
      remainder.subtract(Model.explained(draft.series(), () -> kind.fit().apply(draft)));
    }
    return draft;
  }
}
