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

  /** Returns whether its share of a variance depends on the mean of the layers before it. */
  default boolean readsMean() {
    return false;
  }

  /** Subtracts its means from every step of one series. */
  default void remove(int sequence, int row, double[] values) {
    for (int step = 0; step < values.length && !isZero(); step++) {
      values[step] -= mean(sequence, row, step);
    }
  }
}
