package fastlssm.internal.forecast;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.StateLayer;
import fastlssm.internal.panel.Frame;
import java.util.List;

/**
 * The regressions on time that a forecast may carry on, over the steps of one frame. A trend, and a
 * cycle that has not come round twice, are left to the drifting level.
 */
final class Recurring {
  private final List<Component> parts;
  private final int steps;

  /**
   * Evaluates them.
   *
   * @param seen the length of the data that were fitted, in the unit of the timeline's positions
   */
  Recurring(List<Layer> layers, double seen, Frame frame) {
    parts =
        layers.stream()
            .takeWhile(layer -> !(layer instanceof StateLayer))
            .map(layer -> layer.recurring(seen).extend(frame))
            .filter(part -> !part.isZero())
            .toList();
    steps = frame.steps();
  }

  /** Returns their sum at each step of a series. */
  double[] of(int row) {
    double[] sums = new double[steps];
    for (Component part : parts) {
      part.addMeans(0, row, 0, 1, sums);
    }
    return sums;
  }
}
