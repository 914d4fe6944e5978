package fastlssm;

import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.kernels.internal.memory.Gaps;
import fastlssm.kernels.internal.memory.Sizes;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Readings of several series at the same regular steps, with NaN for a gap. Immutable: the
 * factories copy their arguments. Steps and series count from 0.
 */
public final class Panel {
  /** A value for each cell. */
  @FunctionalInterface
  public interface Cells {
    /** Returns the value of a cell, or NaN for a gap. */
    double at(int step, int series);
  }

  private final double[][] columns;
  private final List<String> names;
  private final Timeline timeline;
  private final long missing;
  private final @Nullable ZoneRules localClock;

  private Panel(
      double[][] columns,
      List<String> names,
      Timeline timeline,
      long missing,
      @Nullable ZoneRules localClock) {
    this.localClock = localClock;
    this.columns = columns;
    this.names = names;
    this.timeline = timeline;
    this.missing = missing;
  }

  /**
   * Returns a panel with series named y1, y2 and so on.
   *
   * @param values {@code values[step][series]}
   * @throws IllegalArgumentException if it is empty or ragged, or holds an infinity
   */
  public static Panel of(double[][] values) {
    int series = values.length == 0 ? 0 : values[0].length;
    for (int step = 0; step < values.length; step++) {
      if (values[step].length != series) {
        throw new IllegalArgumentException(
            "step " + step + " has " + values[step].length + " values, but step 0 has " + series);
      }
    }
    List<String> names = new ArrayList<>();
    for (int m = 1; m <= series; m++) {
      names.add("y" + m);
    }
    return of(values.length, names, (step, m) -> values[step][m]);
  }

  /**
   * Returns a panel of named series. It asks for each cell once, series by series.
   *
   * @param steps N, the number of rows
   * @param names the M series' names
   * @param cells gives the reading at each step and series
   * @throws IllegalArgumentException if it is empty, repeats a name, or holds an infinity
   */
  public static Panel of(int steps, List<String> names, Cells cells) {
    if (steps < 1 || names.isEmpty()) {
      throw new IllegalArgumentException(
          "a panel needs at least one step and one series, not " + steps + " and " + names.size());
    }
    List<String> checked = distinct(names);
    Sizes.require(
        "a panel of " + steps + " steps and " + names.size() + " series",
        (double) steps * names.size(),
        steps);
    double[][] columns = new double[names.size()][];
    long missing = 0;
    for (int m = 0; m < columns.length; m++) {
      double[] column = new double[steps];
      for (int step = 0; step < steps; step++) {
        double value = cells.at(step, m);
        if (Double.isInfinite(value)) {
          throw new IllegalArgumentException(
              "series '" + names.get(m) + "' is " + value + " at step " + step + "; a gap is NaN");
        }
        missing += 1 + Gaps.present(value);
        column[step] = value;
      }
      columns[m] = column;
    }
    return new Panel(columns, checked, Timeline.STEPS, missing, null);
  }

  /**
   * Returns this panel with other names, one for each series and all different.
   *
   * @param names M names, in the order of the series
   */
  public Panel withNames(List<String> names) {
    if (names.size() != series()) {
      throw new IllegalArgumentException(
          "there are " + names.size() + " names for " + series() + " series");
    }
    return new Panel(columns, distinct(names), timeline, missing, localClock);
  }

  /**
   * Returns this panel with the times of its rows.
   *
   * @param timeline names the time of step 0 and the distance between steps
   */
  public Panel withTimeline(Timeline timeline) {
    return new Panel(columns, names, Objects.requireNonNull(timeline), missing, localClock);
  }

  /**
   * Returns this panel with a local clock, whose offset from UTC may change. Its timeline is then
   * taken to be in UTC, and cycles may follow either: people follow the local clock, and the sun
   * does not.
   *
   * @param rules such as {@code ZoneId.of("Europe/Dublin").getRules()}
   */
  public Panel withLocalClock(ZoneRules rules) {
    return new Panel(columns, names, timeline, missing, Objects.requireNonNull(rules));
  }

  /**
   * Returns a panel of the same series and times with other values.
   *
   * @param cells gives the value at each step and series, or NaN for a gap
   */
  public Panel withCells(Cells cells) {
    Panel other = of(steps(), names, cells);
    return new Panel(other.columns, names, timeline, other.missing, localClock);
  }

  /** Returns the rules of the local clock, if the panel has one. */
  public Optional<ZoneRules> localClock() {
    return Optional.ofNullable(localClock);
  }

  /** Returns N, the number of rows. */
  public int steps() {
    return columns[0].length;
  }

  /** Returns M, the number of series. */
  public int series() {
    return columns.length;
  }

  /**
   * Returns a reading, or NaN for a gap.
   *
   * @param step n, from 0 to N − 1
   * @param series m, from 0 to M − 1
   */
  public double value(int step, int series) {
    return columns[series][step];
  }

  /** Returns the number of gaps. */
  public long missing() {
    return missing;
  }

  /** Returns the series' names. */
  public List<String> names() {
    return names;
  }

  /** Returns the times of the rows. */
  public Timeline timeline() {
    return timeline;
  }

  /** Returns the panel's own arrays, which must not be changed. */
  double[][] columns() {
    return columns;
  }

  /** Returns those arrays with their names and times. */
  Frame frame() {
    UtcOffsets clock =
        localClock != null && timeline instanceof Timeline.Clock
            ? UtcOffsets.of(localClock, timeline, steps())
            : UtcOffsets.NONE;
    return new Frame(columns, names, timeline, clock);
  }

  private static List<String> distinct(List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new IllegalArgumentException("two series are named '" + name + "'");
      }
    }
    return List.copyOf(names);
  }
}
