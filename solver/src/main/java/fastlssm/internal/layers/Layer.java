package fastlssm.internal.layers;

import fastlssm.internal.panel.Frame;
import java.util.List;

/**
 * One fitted part of the model of every series, such as its cycles. On the model's scale a reading
 * is the sum of its layers. Each is fitted to, and removed from, what the layers before it leave.
 * Implementations are immutable, and are listed in {@code fit.Layers}.
 */
public interface Layer {
  /** Estimates this layer, with its parameters held, from what the layers before it leave. */
  Component apply(Remainder remainder);

  /**
   * Carries this layer on from where its data ended; see {@link Component#endingAt}.
   *
   * @param future the steps after the last, with no readings
   */
  Component extend(Frame future);

  /**
   * Returns the part of a regression on time that a forecast may carry on.
   *
   * @param seen the length of the data that were fitted, in the unit of the timeline's positions
   */
  default Layer recurring(double seen) {
    return this;
  }

  /** Adds this layer's keys to a model file. */
  void store(Fields fields);

  /** Returns the one layer or component of a class in a list. */
  static <T> T only(Class<T> type, List<?> among) {
    int index = 0;
    while (!type.isInstance(among.get(index))) {
      index++;
    }
    return type.cast(among.get(index));
  }
}
