package fastlssm.spark.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The user's DataFrame with its schema checked: the way from its rows to panels, and from results
 * back to its names and types. In between, keys and series are strings. It stays on the driver.
 */
public final class LongTable {
  private static final Set<DataType> INTEGERS =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private final Dataset<Row> frame;
  private final StructField panel;
  private final StructField time;
  private final StructField series;
  private final StructField value;
  private final TimeKind kind;
  private final Step step;

  public LongTable(Dataset<Row> frame, ColumnNames names, Step step) {
    if (frame.isStreaming()) {
      throw new IllegalArgumentException("a streaming DataFrame has no whole panels to read");
    }
    this.frame = frame;
    panel = label(field(frame, names.panel()));
    time = field(frame, names.time());
    series = label(field(frame, names.series()));
    value = field(frame, names.value());
    if (!(value.dataType() instanceof NumericType)) {
      throw wrongType(value, "numbers");
    }
    kind = kind(time);
    this.step = kind.convert(step, time.name());
  }

  /**
   * Returns how many tasks a shuffle is spread over. Databricks' "auto" gives one for each core.
   */
  public int partitions() {
    String setting = frame.sparkSession().conf().get("spark.sql.shuffle.partitions").trim();
    return setting.matches("\\+?\\d+")
        ? Integer.parseInt(setting)
        : frame.sparkSession().sparkContext().defaultParallelism();
  }

  /**
   * Returns what the rows of each key make. The rows are sorted in full, so that the first fault of
   * a panel is always the same one. The number of partitions is given, since Spark would otherwise
   * merge them by their bytes, which say little about their work.
   */
  JavaRDD<Gathered> panels() {
    TimeKind kind = this.kind;
    Step step = this.step;
    return frame
        .select(
            column(panel).cast(DataTypes.StringType).as("key"),
            kind.toCarrier(column(time)).as("time"),
            column(series).cast(DataTypes.StringType).as("series"),
            column(value).cast(DataTypes.DoubleType).as("value"))
        .repartition(partitions(), functions.col("key"))
        .sortWithinPartitions("key", "series", "time", "value")
        .javaRDD()
        .mapPartitions(rows -> new PanelIterator(rows, kind, step));
  }

  /** Returns the DataFrame of rows that hold the user's four columns, and then some numbers. */
  Dataset<Row> cells(JavaRDD<Row> rows, List<String> added) {
    requireFree(added, panel, time, series, value);
    StructType schema =
        new StructType()
            .add("key", DataTypes.StringType, false)
            .add("time", kind.carrier(), false)
            .add("series", DataTypes.StringType, false)
            .add("value", DataTypes.DoubleType);
    for (String name : added) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    return frame
        .sparkSession()
        .createDataFrame(rows, schema)
        .withColumn("key", functions.col("key").cast(panel.dataType()))
        .withColumn("time", kind.fromCarrier(functions.col("time"), time.dataType()))
        .withColumn("series", functions.col("series").cast(series.dataType()))
        .toDF(
            Stream.concat(
                    Stream.of(panel, time, series, value).map(StructField::name), added.stream())
                .toArray(String[]::new));
  }

  /** Returns the DataFrame of some {@link Diagnostics#seriesRows}. */
  Dataset<Row> series(JavaRDD<Row> rows) {
    String[] names = Diagnostics.SERIES_SCHEMA.fieldNames().clone();
    requireFree(List.of(names).subList(2, names.length), panel, series);
    names[0] = panel.name();
    names[1] = series.name();
    return frame
        .sparkSession()
        .createDataFrame(rows, Diagnostics.SERIES_SCHEMA)
        .withColumn("key", functions.col("key").cast(panel.dataType()))
        .withColumn("series", functions.col("series").cast(series.dataType()))
        .toDF(names);
  }

  private static void requireFree(List<String> added, StructField... own) {
    ColumnNames.requireDistinct(Stream.of(own).map(StructField::name).toList(), added);
  }

  Dataset<Row> statuses(JavaRDD<Status> statuses) {
    return frame
        .sparkSession()
        .createDataFrame(statuses.map(Status::row), Status.SCHEMA)
        .withColumn("key", functions.col("key").cast(panel.dataType()))
        .withColumnRenamed("key", panel.name());
  }

  /** Quotes the name, in which a dot would otherwise select a field of a struct. */
  private static Column column(StructField field) {
    return functions.col("`" + field.name().replace("`", "``") + "`");
  }

  private static StructField field(Dataset<Row> frame, String name) {
    List<StructField> found =
        Arrays.stream(frame.schema().fields()).filter(f -> f.name().equals(name)).toList();
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          (found.isEmpty() ? "there is no column '" : "there is more than one column '")
              + name
              + "' among "
              + Arrays.toString(frame.columns())
              + "; withColumns says which to read");
    }
    return found.get(0);
  }

  private static StructField label(StructField field) {
    if (!INTEGERS.contains(field.dataType()) && !DataTypes.StringType.equals(field.dataType())) {
      throw wrongType(field, "integers, or strings with the default collation");
    }
    return field;
  }

  private static TimeKind kind(StructField field) {
    DataType type = field.dataType();
    if (INTEGERS.contains(type)) {
      return TimeKind.INTEGER;
    } else if (type.equals(DataTypes.DateType)) {
      return TimeKind.DATE;
    } else if (type.equals(DataTypes.TimestampType)) {
      return TimeKind.INSTANT;
    } else if (type.equals(DataTypes.TimestampNTZType)) {
      return TimeKind.LOCAL;
    }
    throw wrongType(field, "integers, dates or timestamps");
  }

  private static IllegalArgumentException wrongType(StructField field, String wanted) {
    return new IllegalArgumentException(
        "the column '%s' must hold %s, not %s; cast it first"
            .formatted(field.name(), wanted, field.dataType().simpleString()));
  }
}
