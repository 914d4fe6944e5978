package fastlssm.kernels.internal.memory;

import java.util.Arrays;

/** Tests for NaN without a branch: gaps fall at random, and would defeat the branch predictor. */
public final class Gaps {
  private Gaps() {}

  /** Returns all ones for a reading, and 0 for NaN. */
  public static long present(double y) {
    return ((Double.doubleToRawLongBits(y) & Long.MAX_VALUE) - 0x7ff0_0000_0000_0001L) >> 63;
  }

  /** Returns a reading, or 0 for NaN. */
  public static double orZero(double y) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(y) & present(y));
  }

  /** Adds 1 to the count of each step at which a series has a reading. */
  public static void countReadings(double[] series, int[] counts) {
    for (int n = 0; n < counts.length; n++) {
      counts[n] -= (int) present(series[n]);
    }
  }

  /** Returns the places of a series' readings, in rising order. */
  public static int[] readings(double[] series) {
    int[] places = new int[series.length];
    return Arrays.copyOf(places, find(series, true, places));
  }

  /** Writes the places of a series' readings, or else of its gaps, and returns their number. */
  public static int find(double[] series, boolean readings, int[] places) {
    int count = 0;
    long flip = readings ? 0 : -1;
    for (int n = 0; n < series.length; n++) {
      places[count] = n;
      count -= (int) (present(series[n]) ^ flip);
    }
    return count;
  }

  /** Returns the places at which a series has a reading and a copy of it has a gap. */
  public static int[] hidden(double[] whole, double[] seen) {
    int[] places = new int[whole == seen ? 0 : whole.length];
    int count = 0;
    for (int n = 0; n < places.length; n++) {
      places[count] = n;
      count -= (int) (present(whole[n]) & ~present(seen[n]));
    }
    return Arrays.copyOf(places, count);
  }

  /** Returns +0 for NaN and −0 for zero, so that a value is also its own mask. */
  public static double encoded(double y) {
    long bits = Double.doubleToRawLongBits(y);
    long zero = ((bits & Long.MAX_VALUE) - 1) & Long.MIN_VALUE;
    return Double.longBitsToDouble((bits | zero) & present(y));
  }
}
