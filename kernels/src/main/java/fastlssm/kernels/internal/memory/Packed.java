package fastlssm.kernels.internal.memory;

/** Index arithmetic for symmetric matrices stored as their lower triangle, row by row. */
public final class Packed {
  private Packed() {}

  /** Returns the length of a packed d × d matrix, which is also where row d starts. */
  public static int size(int d) {
    return (d * (d + 1)) >>> 1;
  }

  /** Returns the position of entry (i, j), in either triangle. */
  public static int index(int i, int j) {
    return i >= j ? size(i) + j : size(j) + i;
  }

  /** Packs the lower triangle of a square matrix. */
  public static void pack(int d, double[] square, int from, double[] packed, int to) {
    for (int i = 0; i < d; i++) {
      System.arraycopy(square, from + i * d, packed, to + size(i), i + 1);
    }
  }

  /** Expands a packed matrix to a square one. */
  public static void unpack(int d, double[] packed, int from, double[] square, int to) {
    int p = from;
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        double value = packed[p++];
        square[to + i * d + j] = value;
        square[to + j * d + i] = value;
      }
    }
  }
}
