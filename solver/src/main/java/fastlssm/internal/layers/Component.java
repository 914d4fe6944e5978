package fastlssm.internal.layers;

/** What one {@link Layer} explains of some data, on the model's scale. Immutable. */
public interface Component {
  /** Returns its share of a cell's mean. The series is given by its row of C. */
  default double mean(int sequence, int row, int step) {
    return 0;
  }

  /** Adds its share of a cell's variance to that of the layers before it. */
  default void addVariance(int sequence, int row, int step, Variance sum) {}

  /** Returns the layer, with what it needs to be extended past the end of a sequence. */
  Layer endingAt(int sequence);

  /** Returns whether every mean is zero, as for a layer that is switched off. */
  default boolean isZero() {
    return false;
  }

  /** Returns whether it adds nothing to any mean or variance, so that a sum may skip it. */
  default boolean isIdle() {
    return isZero();
  }

  /** Returns whether its share of a variance depends on the cell's mean. */
  default boolean readsMean() {
    return false;
  }

  /** Adds a multiple of its means of one series, from a step on, to some values. */
  default void addMeans(int sequence, int row, int from, double factor, double[] values) {
    for (int n = 0; n < values.length; n++) {
      values[n] += factor * mean(sequence, row, from + n);
    }
  }

  /**
   * Returns a component for one thread, with the same moments over some steps of a sequence. It may
   * be quicker when it is asked for one series after another.
   */
  default Component over(int sequence, int from, int count) {
    return this;
  }
}
