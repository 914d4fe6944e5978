package fastlssm.spark.internal;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import java.io.Serializable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The estimates for one panel: its rows of {@link fastlssm.spark.PanelResults#values}.
 *
 * @param readings the panel
 * @param filled {@code [series][step]}, with NaN in the gaps of a series that the model lacks
 * @param deviations {@code [series][step]}, with NaN throughout such a series
 */
record Filled(PanelValues readings, double[][] filled, double[][] deviations)
    implements Serializable {
  /** The names of the columns that follow the user's four. */
  static final List<String> ADDED = List.of("filled", "sd");

  static StructType schema(TimeKind kind) {
    return new StructType()
        .add("key", DataTypes.StringType, false)
        .add("time", kind.carrier(), false)
        .add("series", DataTypes.StringType, false)
        .add("value", DataTypes.DoubleType)
        .add(ADDED.get(0), DataTypes.DoubleType)
        .add(ADDED.get(1), DataTypes.DoubleType);
  }

  /** Copies the estimates, or throws an {@link ArithmeticException} if one has overflowed. */
  static Filled of(PanelValues readings, FittedModel model, Estimates estimates) {
    Set<String> leftOut = leftOut(readings, model);
    double[][] filled = new double[readings.names().size()][readings.steps()];
    double[][] deviations = new double[filled.length][readings.steps()];
    for (int m = 0; m < filled.length; m++) {
      boolean modelled = !leftOut.contains(readings.names().get(m));
      for (int step = 0; step < readings.steps(); step++) {
        filled[m][step] = estimates.filled(step, m);
        deviations[m][step] = estimates.standardDeviation(step, m);
        if (modelled
            && !(Double.isFinite(filled[m][step]) && Double.isFinite(deviations[m][step]))) {
          throw new ArithmeticException(
              "the estimate of series '"
                  + readings.names().get(m)
                  + "' overflows at "
                  + readings.grid().kind().label(readings.grid().time(step)));
        }
      }
    }
    return new Filled(readings, filled, deviations);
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
    return IntStream.range(0, readings.steps() * filled.length)
        .mapToObj(
            cell -> {
              int step = cell / filled.length;
              int m = cell % filled.length;
              return RowFactory.create(
                  key,
                  grid.kind().carried(grid.time(step)),
                  readings.names().get(m),
                  orNull(readings.values()[m][step]),
                  orNull(filled[m][step]),
                  orNull(deviations[m][step]));
            })
        .iterator();
  }

  private static @Nullable Double orNull(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
