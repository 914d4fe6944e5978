package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.util.List;

/**
 * The contents of a panel. The arrays are shared, and never changed.
 *
 * @param columns the readings by series and step, with NaN for a gap
 * @param names the series' names
 * @param timeline the times of the steps
 */
public record Frame(double[][] columns, List<String> names, Timeline timeline) {
  /** Returns the number of steps. */
  public int steps() {
    return columns[0].length;
  }
}
