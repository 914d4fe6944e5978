package fastlssm.internal.forecast;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * How one series is forecast. Entry i of each table is for 2ⁱ steps ahead.
 *
 * @param seasonality how its seasons change
 * @param models the places in the menu of the {@link Drift} models that it uses
 * @param weights by horizon, the weight of each of those
 * @param shared by horizon, the weight of the {@link SharedForecast}
 * @param variances by horizon, the error's variance in units of {@link #unit} squared
 * @param kept by horizon, that variance as a share of what it would be without the shared forecast
 * @param spread the factor on the variance in each part of the shortest season
 * @param tilt the factor on the variance at each height of the fitted cycles
 * @param typical the mean size of its changes in the data that were fitted
 */
record Rule(
    Seasonality seasonality,
    int[] models,
    double[][] weights,
    double[] shared,
    double[] variances,
    double[] kept,
    double[] spread,
    SeasonalVariance.Tilt tilt,
    double typical) {
  /** The variances reach this many doublings of the horizon, and go on as a power beyond. */
  static final int VARIANCES = 13;

  /** Returns the size of the errors that is expected after changes of a given size. */
  static double unit(double typical, double volatility) {
    return 0.4 * typical + 0.6 * volatility;
  }

  /** Returns where a horizon lies in the tables. */
  static double place(double h) {
    return Math.log(h) / Math.log(2);
  }

  /** Interpolates in a table by horizon, whose last entry holds beyond it. */
  static double at(double place, int entries, IntToDoubleFunction table) {
    int i = Math.min((int) place, entries - 1);
    double low = table.applyAsDouble(i);
    return i == entries - 1 ? low : low + (place - i) * (table.applyAsDouble(i + 1) - low);
  }

  /** Returns the same rule for a menu that keeps only some places, in rising order. */
  Rule among(int[] places) {
    return new Rule(
        seasonality,
        Arrays.stream(models).map(k -> Arrays.binarySearch(places, k)).toArray(),
        weights,
        shared,
        variances,
        kept,
        spread,
        tilt,
        typical);
  }

  double variance(double place) {
    int i = Math.min((int) place, VARIANCES - 2);
    return variances[i] * Math.pow(variances[i + 1] / variances[i], place - i);
  }
}
