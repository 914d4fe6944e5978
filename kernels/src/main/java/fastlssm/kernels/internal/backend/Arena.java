package fastlssm.kernels.internal.backend;

import fastlssm.kernels.internal.memory.Sizes;
import java.util.Arrays;

/**
 * One thread's workspace: a single array, in which every buffer starts on a cache line.
 *
 * <p>A vector that straddles two lines takes twice as long to load, and Java does not say where an
 * array lies. But G1 puts a large array at the start of a region and leaves it there, and {@code
 * -XX:ObjectAlignmentInBytes=64} aligns arrays of any size under any collector. Either way the data
 * begin 16 bytes into a line. Elsewhere the results are the same and only slower.
 *
 * <p>Buffers are reserved first; then the arena is opened.
 */
public final class Arena {
  private static final int LINE = 8;
  private static final int FIRST_LINE = 6;

  public final Arithmetic arithmetic;
  public final int lanes;
  private long top = FIRST_LINE;
  private double[] memory = new double[0];

  /** Starts an empty arena for a back end. */
  public Arena(Arithmetic arithmetic) {
    this.arithmetic = arithmetic;
    lanes = arithmetic.lanes();
  }

  /** Reserves room for some elements, and returns its offset. */
  public int take(long elements) {
    int offset = (int) top;
    top = Sizes.length(top + (elements * lanes + LINE - 1) / LINE * LINE);
    return offset;
  }

  /** Allocates what was reserved, filled with zeros. */
  public void open() {
    memory = new double[(int) top];
  }

  /** Returns the array. */
  public double[] memory() {
    return memory;
  }

  /** Zeroes some elements. */
  public void clear(int offset, int elements) {
    Arrays.fill(memory, offset, offset + elements * lanes, 0);
  }

  /** Copies some elements. */
  public void copy(int from, int to, int elements) {
    System.arraycopy(memory, from, memory, to, elements * lanes);
  }

  /** Reads a stretch in order, which the hardware streams far better than a walk backwards. */
  public void prefetch(int from, int to) {
    double[] w = memory;
    long bits = 0;
    for (int p = from; p < to; p += LINE) {
      bits ^= Double.doubleToRawLongBits(w[p]);
    }
    // Before the first buffer. A read that has no effect would be compiled away.
    w[0] = (double) bits;
  }
}
