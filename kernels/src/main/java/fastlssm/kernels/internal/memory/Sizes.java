package fastlssm.kernels.internal.memory;

import fastlssm.kernels.JobTooLargeException;
import java.util.Locale;

/** Size arithmetic that refuses a job rather than overflow. */
public final class Sizes {
  /** The longest array allowed, with room for the offsets that loops step past their end. */
  public static final int MAX_ARRAY = Integer.MAX_VALUE - (1 << 24);

  private Sizes() {}

  /** Returns the least multiple that is at least n. */
  public static int roundUp(int n, int multiple) {
    return (n + multiple - 1) / multiple * multiple;
  }

  /** Returns the product of the factors as an array length, or refuses it. */
  public static int length(long... factors) {
    double product = 1;
    for (long factor : factors) {
      product *= (double) factor;
    }
    requireArray("the job", product, product);
    return (int) product;
  }

  /**
   * Refuses a job that cannot fit.
   *
   * @param job what is being done, for the message
   * @param doubles how many doubles it keeps at once
   * @param longest how many of them are in its longest array
   */
  public static void require(String job, double doubles, double longest) {
    requireArray(job, doubles, longest);
    long heap = Runtime.getRuntime().maxMemory();
    // No collector can fill the whole heap with a few large arrays.
    double needed = doubles * Double.BYTES * 1.15;
    if (needed > heap) {
      throw new JobTooLargeException(
          "%s needs about %s of memory, but the heap holds %s; raise it with -Xmx, or use fewer steps or dimensions"
              .formatted(job, bytes(needed), bytes((double) heap)));
    }
  }

  private static void requireArray(String job, double doubles, double longest) {
    if (longest > MAX_ARRAY) {
      throw new JobTooLargeException(
          "%s needs about %s of memory, with more in one array than Java allows; use fewer steps, series or dimensions"
              .formatted(job, bytes(doubles * Double.BYTES)));
    }
  }

  private static String bytes(double count) {
    return count >= 1e9
        ? String.format(Locale.ROOT, "%.1f GB", count / 1e9)
        : String.format(Locale.ROOT, "%.0f MB", count / 1e6);
  }
}
