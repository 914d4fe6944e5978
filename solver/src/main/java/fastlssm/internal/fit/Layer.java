package fastlssm.internal.fit;

import fastlssm.Timeline;

/**
 * One fitted part of the model of every series, such as its cycles. On the model's scale a reading
 * is the sum of its layers. Each is fitted to, and removed from, what the layers before it leave.
 * Implementations are immutable, and are listed in {@link Layers}.
 */
public interface Layer {
  /** Estimates this layer, with its parameters held, from what the layers before it leave. */
  Component apply(Remainder remainder);

  /**
   * Carries this layer on from where its data ended; see {@link Component#endingAt}.
   *
   * @param future starts at the step after the last
   */
  Component extend(Timeline future, int steps);

  /** Adds this layer's keys to a model file. */
  void store(ModelFile.Fields fields);
}
