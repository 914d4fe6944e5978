package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Checks of each call against one machine, on SIMD and beside a bad panel, for any Spark. */
final class Agreement {
  private static final SparkPanels SIMD = SparkPanels.every(1).withBackend(Backend.VECTOR);
  private static final Map<String, Panel> PANELS = LongTables.panels(5);

  private Agreement() {}

  static StateSpaceModel own() {
    return StateSpaceModel.withLatentDimension(2).withIterations(8);
  }

  static StateSpaceModel shared() {
    return own().plain().withScaling(true).withIterations(5).withTolerance(0);
  }

  static void fitEach(SparkSession spark) {
    StateSpaceModel alone = own().withBackend(Backend.VECTOR).withThreads(1);
    try (PanelResults results = SIMD.fitEach(frame(spark), Agreement::own)) {
      LongTables.assertValues(
          LongTables.each(PANELS, p -> alone.fit(p).estimates()), results.values(), 0);
      Map<String, Row> statuses = statuses(results.statuses());
      PANELS.forEach(
          (key, panel) -> {
            Row status = statuses.get(key);
            Fit fit = alone.fit(panel);
            assertEquals("vector", status.getAs("backend"));
            assertEquals(fit.stopReason().toString(), status.getAs("stop_reason"));
            assertEquals(fit.trace().size(), status.<Integer>getAs("iterations"));
            assertEquals(fit.bound(), status.<Double>getAs("bound"), LongTables.TOLERANCE);
          });
    }
  }

  static void fitShared(SparkSession spark) {
    Fit alone = shared().withBackend(Backend.SCALAR).fit(List.copyOf(PANELS.values()));
    SharedResults results = SIMD.fitShared(frame(spark), shared());
    FittedModel model = results.fit().model();
    statuses(results.statuses());
    assertEquals(List.of("a", "b", "c"), model.names());
    assertEquals(alone.bound(), results.fit().bound(), LongTables.TOLERANCE);
    assertArrayEquals(flat(alone.model()), flat(model), LongTables.TOLERANCE);
  }

  /** The back ends round differently, so equality to the last bit shows which one ran. */
  static void fill(SparkSession spark) {
    FittedModel model = own().fit(PANELS.get("p0")).model();
    Map<String, Estimates> vector =
        LongTables.each(PANELS, p -> model.apply(p, Execution.of(Backend.VECTOR, 1)));
    Map<String, Estimates> scalar =
        LongTables.each(PANELS, p -> model.apply(p, Execution.of(Backend.SCALAR, 1)));
    try (PanelResults results = SIMD.fill(frame(spark), model)) {
      LongTables.assertValues(vector, results.values(), 0);
      LongTables.assertValues(scalar, results.values(), LongTables.TOLERANCE);
      assertThrows(
          AssertionError.class, () -> LongTables.assertValues(scalar, results.values(), 0));
      Row lacking = statuses(results.statuses()).get("p1");
      assertEquals(vector.get("p1").warnings(), lacking.getList(lacking.fieldIndex("warnings")));
    }
  }

  /** Returns a model's dynamics, loadings and noise precisions. */
  static double[] flat(FittedModel model) {
    return Stream.of(model.dynamics(), model.loadings(), new double[][] {model.noisePrecision()})
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static Dataset<Row> frame(SparkSession spark) {
    List<Row> rows = LongTables.rows(PANELS);
    rows.add(LongTables.row("bad", 1L, "z", Double.POSITIVE_INFINITY));
    return LongTables.frame(spark, rows);
  }

  private static Map<String, Row> statuses(Dataset<Row> frame) {
    Map<String, Row> statuses = LongTables.byKey(frame);
    assertEquals(PANELS.size() + 1, statuses.size());
    statuses.forEach(
        (key, row) -> assertEquals(key.equals("bad") ? "invalid" : "ok", row.getAs("status")));
    return statuses;
  }
}
