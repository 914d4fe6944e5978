package fastlssm.internal.variables;

/**
 * The moments of the model's series over some steps, on the model's scale. For one thread. An array
 * holds until those of another series are asked for.
 */
public interface CellBlock {
  /** Returns the first of the steps. */
  int from();

  /** Returns the means of a row of C at all the steps. */
  double[] means(int row);

  /** Returns its variances, noise included. Only the first {@code count} places are worked out. */
  double[] variances(int row, int[] places, int count);
}
