package fastlssm.spark.internal;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.Panel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * The estimates for one panel: its rows of {@link fastlssm.spark.PanelResults#values}.
 *
 * @param readings the panel
 * @param columns {@code [column][series][step]} for each of the {@link #added} columns, with NaN
 *     where the model knows nothing of a series
 */
record Filled(PanelValues readings, double[][][] columns) implements Serializable {
  /** The names of the columns that always follow the user's four. */
  static final List<String> ADDED = List.of("filled", "sd");

  /** Returns the names of the columns that follow the user's four. */
  static List<String> added(@Nullable Double interval) {
    return interval == null ? ADDED : List.of("filled", "sd", "lower", "upper");
  }

  /** Copies the estimates, or throws an {@link ArithmeticException} if one has overflowed. */
  static Filled of(
      PanelValues readings, FittedModel model, Estimates estimates, @Nullable Double interval) {
    List<Panel.Cells> sources = new ArrayList<>();
    sources.add(estimates::filled);
    sources.add(estimates::standardDeviation);
    if (interval != null) {
      sources.add((step, m) -> estimates.lower(step, m, interval));
      sources.add((step, m) -> estimates.upper(step, m, interval));
    }
    Set<String> leftOut = leftOut(readings, model);
    double[][][] columns = new double[sources.size()][readings.names().size()][readings.steps()];
    for (int m = 0; m < readings.names().size(); m++) {
      boolean modelled = !leftOut.contains(readings.names().get(m));
      for (int step = 0; step < readings.steps(); step++) {
        for (int k = 0; k < columns.length; k++) {
          columns[k][m][step] = sources.get(k).at(step, m);
          if (modelled && !Double.isFinite(columns[k][m][step])) {
            throw new ArithmeticException(
                "the estimate of series '"
                    + readings.names().get(m)
                    + "' overflows at "
                    + readings.grid().kind().label(readings.grid().time(step)));
          }
        }
      }
    }
    return new Filled(readings, columns);
  }

  /** Returns the series for which the solver has a warning in place of a model. */
  private static Set<String> leftOut(PanelValues readings, FittedModel model) {
    Set<String> leftOut = new HashSet<>(readings.names());
    List<String> names = model.names();
    double[] noise = model.noisePrecision();
    for (int m = 0; m < noise.length; m++) {
      if (!Double.isNaN(noise[m])) {
        leftOut.remove(names.get(m));
      }
    }
    return leftOut;
  }

  /** Returns a row for each cell, made as it is asked for. */
  Iterator<Row> rows(@Nullable String key) {
    Grid grid = readings.grid();
    int series = readings.names().size();
    return IntStream.range(0, readings.steps() * series)
        .mapToObj(
            cell -> {
              int step = cell / series;
              int m = cell % series;
              @Nullable Object[] row = new Object[4 + columns.length];
              row[0] = key;
              row[1] = grid.kind().carried(grid.time(step));
              row[2] = readings.names().get(m);
              row[3] = orNull(readings.values()[m][step]);
              for (int k = 0; k < columns.length; k++) {
                row[4 + k] = orNull(columns[k][m][step]);
              }
              return RowFactory.create(row);
            })
        .iterator();
  }

  static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
