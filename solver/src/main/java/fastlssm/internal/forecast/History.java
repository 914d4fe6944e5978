package fastlssm.internal.forecast;

import fastlssm.internal.layers.Component;
import fastlssm.internal.layers.Layer;
import fastlssm.internal.layers.Variance;
import fastlssm.internal.panel.Frame;
import fastlssm.internal.panel.Sequences;
import fastlssm.internal.panel.Series;
import java.util.List;

/** The last steps of one sequence on the model's scale, as the layers have taken them apart. */
public final class History {
  /** The most steps that a forecast looks back on. */
  static final int LONGEST = 12_000;

  final Frame frame;
  final List<Series> rows;
  final List<Layer> layers;

  /** The length of the whole sequence. */
  final int whole;

  private final List<Component> components;

  private final int sequence;
  private final int first;
  private final double[][] columns;

  /**
   * Looks at the end of a sequence.
   *
   * @param encoded the series that the model sees
   * @param components what each layer explains of them
   */
  public History(Sequences encoded, int sequence, List<Series> series, List<Component> components) {
    this.components = components;
    this.sequence = sequence;
    Frame all = encoded.frames().get(sequence);
    whole = all.steps();
    first = Math.max(0, whole - LONGEST);
    frame = first == 0 ? all : all.slice(first, LONGEST);
    rows = Series.rows(series);
    columns = new Sequences(List.of(frame), frame.names()).columns(rows)[0];
    layers = components.stream().map(component -> component.endingAt(sequence)).toList();
  }

  int steps() {
    return frame.steps();
  }

  /** Returns a series, with NaN for a gap. */
  double[] readings(int row) {
    return rows.get(row).transform().forward(columns[row]);
  }

  /** Returns the layers' mean of a cell. */
  double estimate(int row, int step) {
    double sum = 0;
    for (int i = 0; i < components.size(); i++) {
      sum += components.get(i).mean(sequence, row, first + step);
    }
    return sum;
  }

  /** Returns the layers' variance of a series' last cell. */
  Variance lastVariance(int row) {
    Variance sum = new Variance();
    components.forEach(component -> component.addVariance(sequence, row, whole - 1, sum));
    return sum;
  }
}
