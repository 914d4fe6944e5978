package fastlssm.spark.internal;

import fastlssm.Fit;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What became of one panel: a row of {@link fastlssm.spark.PanelResults#statuses}. */
record Status(
    @Nullable String key,
    String status,
    @Nullable String message,
    List<String> warnings,
    @Nullable String stopReason,
    @Nullable Integer iterations,
    @Nullable Double bound,
    @Nullable String backend)
    implements Serializable {
  static final StructType SCHEMA =
      new StructType()
          .add("key", DataTypes.StringType)
          .add("status", DataTypes.StringType, false)
          .add("message", DataTypes.StringType)
          .add("warnings", DataTypes.createArrayType(DataTypes.StringType, false), false)
          .add("stop_reason", DataTypes.StringType)
          .add("iterations", DataTypes.IntegerType)
          .add("bound", DataTypes.DoubleType)
          .add("backend", DataTypes.StringType);

  static Status ok(@Nullable String key, List<String> warnings) {
    return new Status(key, "ok", null, warnings, null, null, null, null);
  }

  static Status fitted(@Nullable String key, Fit fit) {
    return new Status(
        key,
        "ok",
        null,
        fit.warnings(),
        fit.stopReason().toString(),
        fit.trace().size(),
        fit.bound(),
        fit.backend().toString());
  }

  /** The rows do not make a panel. */
  static Status invalid(@Nullable String key, String message) {
    return new Status(key, "invalid", message, List.of(), null, null, null, null);
  }

  /** The panel is too large, or the solver refused it. */
  static Status failed(@Nullable String key, @Nullable String message) {
    return new Status(key, "failed", message, List.of(), null, null, null, null);
  }

  Row row() {
    return RowFactory.create(
        key,
        status,
        message,
        warnings.toArray(String[]::new),
        stopReason,
        iterations,
        bound,
        backend);
  }
}
