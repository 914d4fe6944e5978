package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Panels whose series are matched by name to one list. A series that a panel lacks is all gaps. */
public final class Sequences {
  private final List<Frame> frames;
  private final List<String> names;
  private final double[][][] columns;

  /** Matches panels to the given names. */
  public Sequences(List<Frame> frames, List<String> names) {
    this.frames = List.copyOf(frames);
    this.names = names;
    columns = new double[frames.size()][names.size()][];
    for (int s = 0; s < columns.length; s++) {
      Frame frame = frames.get(s);
      Map<String, double[]> byName = new HashMap<>();
      for (int m = 0; m < frame.names().size(); m++) {
        byName.put(frame.names().get(m), frame.columns()[m]);
      }
      double[] absent = new double[frame.steps()];
      Arrays.fill(absent, Double.NaN);
      for (int m = 0; m < names.size(); m++) {
        columns[s][m] = byName.getOrDefault(names.get(m), absent);
      }
    }
  }

  /** Matches panels to all of their names, in order of first appearance. */
  public static Sequences of(List<Frame> frames) {
    if (frames.isEmpty()) {
      throw new IllegalArgumentException("there is no panel to fit");
    }
    for (int s = 1; s < frames.size(); s++) {
      requireSameStep(
          "panel " + (s + 1), frames.get(s).timeline(), "the first", frames.get(0).timeline());
    }
    return new Sequences(
        frames, frames.stream().flatMap(frame -> frame.names().stream()).distinct().toList());
  }

  /** Returns one panel that has no readings. */
  public static Sequences empty(List<String> names, Timeline timeline, int steps) {
    double[][] columns = new double[names.size()][];
    double[] gaps = new double[steps];
    Arrays.fill(gaps, Double.NaN);
    Arrays.fill(columns, gaps);
    return new Sequences(List.of(new Frame(columns, names, timeline)), names);
  }

  /** Refuses timelines on which a step means different things. */
  public static void requireSameStep(
      String name, Timeline timeline, String otherName, Timeline other) {
    if (!step(timeline).equals(step(other))) {
      throw new IllegalArgumentException(
          name
              + " has steps of "
              + step(timeline)
              + ", but "
              + otherName
              + " has steps of "
              + step(other));
    }
  }

  private static String step(Timeline timeline) {
    if (timeline instanceof Timeline.Clock clock) {
      return clock.increment().toString().substring(2).toLowerCase(Locale.ROOT);
    }
    return timeline instanceof Timeline.Months months
        ? months.months() + " month(s)"
        : ((Timeline.Numbers) timeline).increment().toPlainString() + ", with no calendar";
  }

  /** Returns the panels as they were given. */
  public List<Frame> frames() {
    return frames;
  }

  /** Returns the common list of names. */
  public List<String> names() {
    return names;
  }

  /** Returns the number of rows in each panel. */
  public int[] lengths() {
    return frames.stream().mapToInt(Frame::steps).toArray();
  }

  /** Returns a series in each sequence. */
  public List<double[]> pieces(int series) {
    List<double[]> pieces = new ArrayList<>();
    for (double[][] sequence : columns) {
      pieces.add(sequence[series]);
    }
    return pieces;
  }

  /** Returns the total number of rows. */
  public long steps() {
    return frames.stream().mapToLong(Frame::steps).sum();
  }

  /** Returns the state of each panel's first row, in the chain of all the sequences. */
  public int[] firstStates() {
    int[] firsts = new int[frames.size()];
    for (int s = 0; s < firsts.length; s++) {
      firsts[s] = s == 0 ? 1 : firsts[s - 1] + frames.get(s - 1).steps() + 1;
    }
    return firsts;
  }

  /** Returns a panel with all the series, in their common order. */
  public Frame aligned(int sequence) {
    return new Frame(columns[sequence], names, frames.get(sequence).timeline());
  }

  /** Returns the readings of some of the series, by sequence, series and step. */
  public double[][][] columns(List<Series> series) {
    Set<String> wanted = Set.copyOf(Series.names(series));
    int[] kept =
        IntStream.range(0, names.size()).filter(m -> wanted.contains(names.get(m))).toArray();
    return Arrays.stream(columns)
        .map(all -> Arrays.stream(kept).mapToObj(m -> all[m]).toArray(double[][]::new))
        .toArray(double[][][]::new);
  }
}
