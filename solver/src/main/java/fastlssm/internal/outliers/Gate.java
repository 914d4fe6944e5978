package fastlssm.internal.outliers;

import java.util.ArrayList;
import java.util.List;

/**
 * What a filter remembers of one series, to tell a spike from its prediction error as it arrives.
 *
 * @param changes how often the reading has changed; an error bar means little until it has
 * @param peak the largest recent error that was let in though not shared, in predictive standard
 *     deviations
 * @param streak the number of absurd errors in a row, negative for readings below the prediction
 * @param last the latest reading, or NaN before the first
 * @param leftOut whether the series had a reading in the latest row, and it was left out
 */
public record Gate(int changes, double peak, int streak, double last, boolean leftOut) {
  /** The count of changes from which a series' error bars are fully trusted. */
  public static final int SETTLED = 1000;

  /** From this many absurd errors in a row, the series is taken to have a new level. */
  public static final int NEW_LEVEL = 3;

  /** The least error that is absurd, in standard deviations. */
  private static final double ABSURD = 8;

  /** An error beyond this is no shared event, and its repetition is a fault code. */
  private static final double IMPOSSIBLE = 300;

  private static final double UNUSUAL = 4;
  private static final double HIGHEST_PEAK = 20;
  private static final double PEAK_DECAY = 0.99;
  private static final int FEWEST_CHANGES = 2;

  /** Returns the gate of a series whose scale is known already, or has yet to be learned. */
  public static Gate initial(boolean settled) {
    return new Gate(settled ? SETTLED : 0, 0, 0, Double.NaN, false);
  }

  /**
   * Judges a row.
   *
   * @param gates one for each series
   * @param readings the row, with NaN for a gap
   * @param errors each reading less its prediction, in predictive standard deviations
   * @return the gates after the row
   */
  public static List<Gate> after(List<Gate> gates, double[] readings, double[] errors) {
    List<Gate> next = new ArrayList<>(gates.size());
    for (int m = 0; m < readings.length; m++) {
      next.add(gates.get(m).after(readings[m], errors, m));
    }
    return next;
  }

  private Gate after(double reading, double[] errors, int series) {
    if (Double.isNaN(reading) || Double.isNaN(errors[series])) {
      return new Gate(changes, peak, streak, last, false);
    }
    double size = Math.abs(errors[series]);
    boolean repeated = reading == last;
    boolean shared = size > UNUSUAL && size <= IMPOSSIBLE && isShared(errors, series);
    int run = 0;
    // Showers and other heavy tails raise the limit, and so does a short history.
    if (changes >= FEWEST_CHANGES
        && size > Math.max(ABSURD, 2 * peak) * (1 + 100.0 / changes / changes)) {
      int sign = errors[series] > 0 ? 1 : -1;
      int before = Math.max(0, streak * sign);
      boolean code = repeated && size > IMPOSSIBLE && before > 0;
      run = sign * Math.min(code ? before : before + 1, NEW_LEVEL);
      if (Math.abs(run) < NEW_LEVEL && !shared) {
        return new Gate(changes, peak, run, reading, true);
      }
    }
    boolean changed = !repeated && !Double.isNaN(last);
    return new Gate(
        Math.min(SETTLED, changes + (changed ? 1 : 0)),
        Math.max(
            PEAK_DECAY * peak,
            shared || changes < FEWEST_CHANGES ? 0 : Math.min(size, HIGHEST_PEAK)),
        run,
        reading,
        false);
  }

  /** Whether a third of the other series have errors of a like size. */
  private static boolean isShared(double[] errors, int series) {
    double least = Math.max(UNUSUAL, Math.abs(errors[series]) / 5);
    int observed = 0;
    int alike = 0;
    for (int m = 0; m < errors.length; m++) {
      if (m != series && !Double.isNaN(errors[m])) {
        observed++;
        alike += Math.abs(errors[m]) > least ? 1 : 0;
      }
    }
    return alike > 0 && 3 * alike >= observed;
  }
}
