package fastlssm;

import fastlssm.internal.layers.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Panels whose series are matched by name to one list. A series that a panel lacks is all gaps. */
final class Sequences {
  private final List<Panel> panels;
  private final List<String> names;
  private final double[][][] columns;

  Sequences(List<Panel> panels, List<String> names) {
    this.panels = List.copyOf(panels);
    this.names = names;
    columns = new double[panels.size()][names.size()][];
    for (int s = 0; s < columns.length; s++) {
      Panel panel = panels.get(s);
      Map<String, double[]> byName = new HashMap<>();
      for (int m = 0; m < panel.series(); m++) {
        byName.put(panel.names().get(m), panel.column(m));
      }
      double[] absent = new double[panel.steps()];
      Arrays.fill(absent, Double.NaN);
      for (int m = 0; m < names.size(); m++) {
        columns[s][m] = byName.getOrDefault(names.get(m), absent);
      }
    }
  }

  /** Matches panels to all of their names, in order of first appearance. */
  static Sequences of(List<Panel> panels) {
    if (panels.isEmpty()) {
      throw new IllegalArgumentException("there is no panel to fit");
    }
    for (int s = 1; s < panels.size(); s++) {
      requireSameStep(
          "panel " + (s + 1), panels.get(s).timeline(), "the first", panels.get(0).timeline());
    }
    return new Sequences(
        panels, panels.stream().flatMap(panel -> panel.names().stream()).distinct().toList());
  }

  /** Refuses timelines on which a step means different things. */
  static void requireSameStep(String name, Timeline timeline, String otherName, Timeline other) {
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

  List<Panel> panels() {
    return panels;
  }

  List<String> names() {
    return names;
  }

  int[] lengths() {
    return panels.stream().mapToInt(Panel::steps).toArray();
  }

  /** Returns a series in each sequence. */
  List<double[]> pieces(int series) {
    List<double[]> pieces = new ArrayList<>();
    for (double[][] sequence : columns) {
      pieces.add(sequence[series]);
    }
    return pieces;
  }

  /** Returns the total number of rows. */
  long steps() {
    return panels.stream().mapToLong(Panel::steps).sum();
  }

  /** Returns the state of each panel's first row, in the chain of all the sequences. */
  int[] firstStates() {
    int[] firsts = new int[panels.size()];
    for (int s = 0; s < firsts.length; s++) {
      firsts[s] = s == 0 ? 1 : firsts[s - 1] + panels.get(s - 1).steps() + 1;
    }
    return firsts;
  }

  /** Returns a panel with all the series, in their common order. */
  Panel aligned(int sequence) {
    Panel panel = panels.get(sequence);
    return panel.names().equals(names) ? panel : panel.withColumns(names, columns[sequence]);
  }

  /** Returns the series that take part in a model, with its centres and scales. */
  Columns columns(List<SeriesModel> series) {
    int[] fitted = IntStream.range(0, series.size()).filter(m -> series.get(m).fitted()).toArray();
    return new Columns(
        Arrays.stream(columns)
            .map(all -> Arrays.stream(fitted).mapToObj(m -> all[m]).toArray(double[][]::new))
            .toArray(double[][][]::new),
        Arrays.stream(fitted).mapToDouble(m -> series.get(m).centre()).toArray(),
        Arrays.stream(fitted).mapToDouble(m -> series.get(m).scale()).toArray());
  }
}
