package fastlssm.kernels.internal.masked;

/** Sequences of gappy rows, as the smoother reads them. Reading must be thread-safe. */
public interface Readings {
  /** Returns the number of values in a row. */
  int series();

  /** Returns the number of rows in each sequence. */
  int[] lengths();

  /** Copies a row into the start of {@code row}, with NaN for a gap. */
  void read(int sequence, int step, double[] row);
}
