package fastlssm.internal.variables;

import fastlssm.internal.panel.SeriesSummary;
import java.math.BigDecimal;
import java.util.List;

/**
 * The values that a series can take.
 *
 * @param low the least, or −∞
 * @param high the greatest, or +∞
 */
public record Range(double low, double high) {
  /** No limit at either end. */
  public static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Readings that stay this many standard deviations above zero say nothing of a bound there. */
  private static final double NEAR_ZERO = 2;

  /** Checks the ends. */
  public Range {
    if (!(low < high)) {
      throw new IllegalArgumentException(
          "the lower bound must be below the upper one, not " + low + " and " + high);
    }
  }

  /** Returns the nearest value in the range. */
  public double clip(double y) {
    return y <= low ? low : y >= high ? high : y;
  }

  /**
   * Returns the range that some readings show: zero is a bound if they come near it and never cross
   * it, and so is a least or greatest value on which they pile up.
   */
  static Range shownBy(List<double[]> pieces) {
    SeriesSummary summary = SeriesSummary.of(pieces);
    if (!(summary.deviation() > 0)) {
      return ALL;
    }
    Extreme least = new Extreme();
    Extreme greatest = new Extreme();
    for (double[] piece : pieces) {
      for (double y : piece) {
        least.add(-y);
        greatest.add(y);
      }
    }
    double min = -least.value;
    boolean nonNegative = min >= 0 && min < NEAR_ZERO * summary.deviation();
    return new Range(
        least.piledUp(summary.count()) ? min + 0.0 : nonNegative ? 0 : ALL.low,
        greatest.piledUp(summary.count()) ? greatest.value : ALL.high);
  }

  /** Counts the readings at the greatest value, and at the next below it. */
  private static final class Extreme {
    double value = Double.NEGATIVE_INFINITY;
    private double next = Double.NEGATIVE_INFINITY;
    private long count;
    private long nextCount;

    void add(double y) {
      if (!(y >= next)) {
        return;
      }
      if (y > value) {
        next = value;
        nextCount = count;
        value = y;
        count = 1;
      } else if (y == value) {
        count++;
      } else {
        nextCount = y > next ? 1 : nextCount + 1;
        next = y;
      }
    }

    /** A tail thins out towards its end. A cap holds more readings than the value beside it. */
    boolean piledUp(long readings) {
      return count >= Math.max(5, readings / 500)
          && count > nextCount + 3 * Math.sqrt((double) (count + nextCount));
    }
  }

  /** Returns the range in words, such as "at least 0". */
  public String describe() {
    if (Double.isInfinite(high)) {
      return "at least " + number(low);
    }
    return Double.isInfinite(low)
        ? "at most " + number(high)
        : "between " + number(low) + " and " + number(high);
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
