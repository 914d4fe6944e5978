package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The contents of a panel. The arrays are shared, and never changed.
 *
 * @param columns the readings by series and step, with NaN for a gap
 * @param names the series' names
 * @param timeline the times of the steps
 * @param clock the offsets from those times of the clock that cycles follow
 * @param inputs the known inputs at the same steps
 */
public record Frame(
    double[][] columns, List<String> names, Timeline timeline, UtcOffsets clock, Inputs inputs) {
  /** Returns a panel that has no inputs. */
  public Frame(double[][] columns, List<String> names, Timeline timeline, UtcOffsets clock) {
    this(columns, names, timeline, clock, Inputs.NONE);
  }

  /** Returns a panel that has no readings. */
  public static Frame empty(List<String> names, Timeline timeline, UtcOffsets clock, int steps) {
    double[] gaps = new double[steps];
    Arrays.fill(gaps, Double.NaN);
    return new Frame(
        Collections.nCopies(names.size(), gaps).toArray(double[][]::new), names, timeline, clock);
  }

  /** Returns the number of steps. */
  public int steps() {
    return columns[0].length;
  }

  /** Returns other series at the same times. */
  public Frame with(double[][] others, List<String> otherNames) {
    return new Frame(others, otherNames, timeline, clock, inputs);
  }

  /** Returns the same readings with other inputs. */
  public Frame with(Inputs others) {
    return new Frame(columns, names, timeline, clock, others);
  }

  /** Returns the same readings on another clock. */
  public Frame on(UtcOffsets other) {
    return new Frame(columns, names, timeline, other, inputs);
  }

  /** Returns a copy of some consecutive steps. */
  public Frame slice(int from, int count) {
    double[][] part = new double[columns.length][];
    Arrays.setAll(part, m -> Arrays.copyOfRange(columns[m], from, from + count));
    return new Frame(part, names, timeline.from(from), clock, inputs.slice(from, count));
  }

  /** Returns the time of each step on the clock, in the unit of {@link Timeline#position}. */
  public double[] localPositions() {
    double first = timeline.position(0);
    double spacing = timeline.spacing();
    double[] positions = new double[steps()];
    Arrays.setAll(positions, n -> first + n * spacing + clock.at(first + n * spacing));
    return positions;
  }

  /** Returns whether the clock changes between the first step and the last. */
  public boolean clockChanges() {
    return clock.changesBefore(timeline.position(0))
        != clock.changesBefore(timeline.position(steps() - 1));
  }
}
