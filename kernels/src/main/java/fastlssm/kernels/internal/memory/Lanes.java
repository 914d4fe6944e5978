package fastlssm.kernels.internal.memory;

/** Moves numbers between lane order and ordinary arrays. */
public final class Lanes {
  private Lanes() {}

  /** Copies {@code count} plain numbers into the lane that starts at {@code to}. */
  public static void put(int lanes, int count, double[] plain, int from, double[] wide, int to) {
    for (int i = 0; i < count; i++) {
      wide[to + i * lanes] = plain[from + i];
    }
  }

  /** Copies {@code count} numbers out of the lane that starts at {@code from}. */
  public static void get(int lanes, int count, double[] wide, int from, double[] plain, int to) {
    for (int i = 0; i < count; i++) {
      plain[to + i] = wide[from + i * lanes];
    }
  }

  /** Adds {@code count} numbers from the lane that starts at {@code from} to a plain array. */
  public static void addTo(int lanes, int count, double[] wide, int from, double[] plain, int to) {
    for (int i = 0; i < count; i++) {
      plain[to + i] += wide[from + i * lanes];
    }
  }

  /** Copies {@code count} numbers from one lane to another. */
  public static void copy(
      int lanes, int count, double[] source, int from, double[] target, int to) {
    for (int p = 0; p < count * lanes; p += lanes) {
      target[to + p] = source[from + p];
    }
  }

  /** Returns the sum over the lanes of one element. */
  public static double sum(int lanes, double[] wide, int at) {
    double sum = 0;
    for (int lane = 0; lane < lanes; lane++) {
      sum += wide[at + lane];
    }
    return sum;
  }

  /** Writes a multiple of a d × d matrix, or of its transpose, into one lane. */
  public static void putMatrix(
      int lanes,
      int d,
      double factor,
      double[] plain,
      int from,
      boolean transposed,
      double[] wide,
      int to) {
    int rowStep = transposed ? 1 : d;
    int columnStep = transposed ? d : 1;
    for (int i = 0, p = to; i < d; i++) {
      for (int j = 0; j < d; j++, p += lanes) {
        wide[p] = factor * plain[from + i * rowStep + j * columnStep];
      }
    }
  }

  /** Zeroes {@code count} numbers of the lane that starts at {@code at}. */
  public static void clear(int lanes, int count, double[] wide, int at) {
    for (int i = 0; i < count; i++) {
      wide[at + i * lanes] = 0;
    }
  }
}
