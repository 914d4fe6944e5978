package fastlssm.internal.holdout;

import java.util.function.DoubleBinaryOperator;

/** Linear interpolation, the yardstick of every fill. */
public final class Interpolation {
  private Interpolation() {}

  /**
   * Returns a series with straight lines across its gaps, and its nearest reading at either end.
   *
   * @param difference gives a − b
   */
  public static double[] linear(double[] readings, DoubleBinaryOperator difference) {
    double[] line = readings.clone();
    int last = -1;
    for (int n = 0; n < line.length; n++) {
      double y = readings[n];
      if (Double.isNaN(y)) {
        line[n] = last < 0 ? Double.NaN : line[last];
        continue;
      }
      for (int i = last + 1; i < n; i++) {
        line[i] =
            last < 0
                ? y
                : line[last] + difference.applyAsDouble(y, line[last]) * (i - last) / (n - last);
      }
      last = n;
    }
    return line;
  }
}
