package fastlssm.internal.panel;

import fastlssm.Timeline;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Panels whose series are matched by name to one list. A series that a panel lacks is all gaps. */
public final class Sequences {
  private final List<Frame> frames;
  private final List<String> names;

  /** Matches panels to the given names. */
  public Sequences(List<Frame> given, List<String> names) {
    this.names = names;
    frames =
        given.stream().map(frame -> frame.names().equals(names) ? frame : matched(frame)).toList();
  }

  private Frame matched(Frame frame) {
    Map<String, double[]> byName = new HashMap<>();
    for (int m = 0; m < frame.names().size(); m++) {
      byName.put(frame.names().get(m), frame.columns()[m]);
    }
    double[] absent = new double[frame.steps()];
    Arrays.fill(absent, Double.NaN);
    return frame.with(
        names.stream().map(name -> byName.getOrDefault(name, absent)).toArray(double[][]::new),
        names);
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

  /** Returns the panels after a change that gives all of them the same names. */
  public Sequences map(UnaryOperator<Frame> change) {
    List<Frame> changed = frames.stream().map(change).toList();
    return new Sequences(changed, changed.get(0).names());
  }

  /** Returns the times of the first panel. All have its step. */
  public Timeline timeline() {
    return frames.get(0).timeline();
  }

  /** Returns whether any panel has a local clock. */
  public boolean hasClock() {
    return frames.stream().anyMatch(frame -> !frame.clock().equals(UtcOffsets.NONE));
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

  /** Returns the panels, each with all the series in their common order. */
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
    return frames.stream().map(frame -> frame.columns()[series]).toList();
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

  /** Returns the readings of some of the series, by sequence, series and step. */
  public double[][][] columns(List<Series> series) {
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(name, places.size()));
    return frames.stream()
        .map(
            f ->
                series.stream()
                    .map(s -> f.columns()[Objects.requireNonNull(places.get(s.name()))])
                    .toArray(double[][]::new))
        .toArray(double[][][]::new);
  }
}
