package fastlssm.spark.internal;

import fastlssm.Estimates;
import fastlssm.FittedModel;
import fastlssm.HeldOutError;
import fastlssm.Outlier;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * What a model made of one panel: its rows of {@link fastlssm.spark.PanelResults#outliers} and of
 * {@link fastlssm.spark.PanelResults#series}.
 */
record Diagnostics(Grid grid, List<Fault> faults, List<SeriesReport> series)
    implements Serializable {
  static final List<String> OUTLIER_COLUMNS = List.of("expected", "sd");

  static final StructType SERIES_SCHEMA =
      new StructType()
          .add("key", DataTypes.StringType, false)
          .add("series", DataTypes.StringType, false)
          .add("assumed", DataTypes.StringType)
          .add("outliers", DataTypes.LongType, false)
          .add("held_out", DataTypes.LongType, false)
          .add("rmse", DataTypes.DoubleType)
          .add("linear_rmse", DataTypes.DoubleType);

  record Fault(int step, String series, double reading, double expected, double deviation)
      implements Serializable {}

  record SeriesReport(
      String name,
      @Nullable String assumed,
      long outliers,
      long heldOut,
      double rmse,
      double linearRmse)
      implements Serializable {}

  static Diagnostics of(
      PanelValues readings, FittedModel model, Estimates estimates, List<HeldOutError> heldOut) {
    List<String> names = readings.names();
    List<Fault> faults = new ArrayList<>();
    long[] counts = new long[names.size()];
    for (Outlier o : estimates.outliers()) {
      counts[o.series()]++;
      faults.add(
          new Fault(
              o.step(), names.get(o.series()), o.reading(), o.expected(), o.standardDeviation()));
    }
    Map<String, String> assumed = model.assumptions();
    Map<String, HeldOutError> errors =
        heldOut.stream().collect(Collectors.toMap(HeldOutError::series, error -> error));
    List<SeriesReport> series = new ArrayList<>();
    for (int m = 0; m < counts.length; m++) {
      String name = names.get(m);
      HeldOutError error =
          errors.getOrDefault(name, new HeldOutError(name, 0, Double.NaN, Double.NaN));
      series.add(
          new SeriesReport(
              name, assumed.get(name), counts[m], error.count(), error.rmse(), error.linearRmse()));
    }
    return new Diagnostics(readings.grid(), faults, series);
  }

  Iterator<Row> outlierRows(@Nullable String key) {
    return faults.stream()
        .map(
            fault ->
                RowFactory.create(
                    key,
                    grid.kind().carried(grid.time(fault.step())),
                    fault.series(),
                    fault.reading(),
                    Filled.orNull(fault.expected()),
                    Filled.orNull(fault.deviation())))
        .iterator();
  }

  Iterator<Row> seriesRows(@Nullable String key) {
    return series.stream()
        .map(
            s ->
                RowFactory.create(
                    key,
                    s.name(),
                    s.assumed(),
                    s.outliers(),
                    s.heldOut(),
                    Filled.orNull(s.rmse()),
                    Filled.orNull(s.linearRmse())))
        .iterator();
  }
}
