package fastlssm;

import fastlssm.kernels.internal.Readings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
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
    return new Sequences(
        panels, panels.stream().flatMap(panel -> panel.names().stream()).distinct().toList());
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

  /** Returns the fitted series as the state-space model sees them. */
  Readings scaled(List<SeriesModel> series) {
    int[] fitted = IntStream.range(0, series.size()).filter(m -> series.get(m).fitted()).toArray();
    SeriesModel[] models = series.toArray(new SeriesModel[0]);
    return new Readings() {
      @Override
      public int series() {
        return fitted.length;
      }

      @Override
      public int[] lengths() {
        return Sequences.this.lengths();
      }

      @Override
      public void read(int sequence, int step, double[] row) {
        for (int i = 0; i < fitted.length; i++) {
          SeriesModel model = models[fitted[i]];
          row[i] = (columns[sequence][fitted[i]][step] - model.centre()) / model.scale();
        }
      }
    };
  }
}
