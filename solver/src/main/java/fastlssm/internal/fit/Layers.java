package fastlssm.internal.fit;

import fastlssm.internal.layers.CalibrationLayer;
import fastlssm.internal.layers.CycleLayer;
import fastlssm.internal.layers.ResidualLayer;
import fastlssm.internal.layers.StateLayer;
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
  record Kind(Function<Draft, Component> fit, Function<ModelFile.Nodes, Layer> read) {}

  static final List<Kind> ALL =
      List.of(
          new Kind(CycleLayer::fit, CycleLayer::read),
          new Kind(StateLayer::fit, StateLayer::read),
          new Kind(ResidualLayer::fit, ResidualLayer::read),
          new Kind(CalibrationLayer::fit, CalibrationLayer::read));

  private Layers() {}
}
