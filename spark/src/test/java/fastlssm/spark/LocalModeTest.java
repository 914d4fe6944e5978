package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.HeldOutError;
import fastlssm.Panel;
import fastlssm.PanelSummary;
import fastlssm.SharedFit;
import fastlssm.StateSpaceModel;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** The three calls on good panels, with the Java serializer. */
class LocalModeTest {
  private static final AtomicInteger FITS = new AtomicInteger();
  private static final AtomicInteger HELPERS = new AtomicInteger();
  private static final SparkPanels PANELS = SparkPanels.every(1);

  private final SparkSession spark = Sessions.local();

  @Test
  void separateFitsMatchOneMachine() {
    Agreement.fitEach(spark);
  }

  @Test
  void theSharedFitMatchesOneMachine() {
    Agreement.fitShared(spark);
  }

  @Test
  void fillingMatchesOneMachine() {
    Agreement.fill(spark);
  }

  @Test
  void separateFitsKeepRangesAndReportOutliersAndHeldOutErrors() {
    Panel waves = LongTables.panel(1, 300, "a", "b");
    Panel panel =
        waves.withCells((n, m) -> n == 40 && m == 1 ? 7999 : Math.max(0, waves.value(n, m)));
    ModelRecipe recipe = () -> StateSpaceModel.withDefaults().withBounds("b", 0, 4);
    Fit alone = recipe.model().withThreads(1).fit(panel);
    Dataset<Row> frame = LongTables.frame(spark, LongTables.rows(Map.of("p", panel)));
    try (PanelResults results = PANELS.withInterval(0.9).fitEach(frame, recipe)) {
      for (Row row : results.values().collectAsList()) {
        int step = (int) row.getLong(1) - 1;
        int m = panel.names().indexOf(row.getString(2));
        assertEquals(alone.estimates().lower(step, m, 0.9), row.<Double>getAs("lower"));
        assertEquals(alone.estimates().upper(step, m, 0.9), row.<Double>getAs("upper"));
        assertTrue(row.getDouble(4) >= 0 && row.getDouble(6) >= 0 && row.getDouble(7) <= 4);
      }
      assertEquals(
          List.of(
              LongTables.row(
                  "p", 41L, "b", 7999.0, alone.mean(40, 1), alone.standardDeviation(40, 1))),
          results.outliers().collectAsList());
      HeldOutError error = alone.heldOut().get(1);
      assertEquals(
          LongTables.row(
              "p",
              "b",
              alone.model().assumptions().get("b"),
              1L,
              error.count(),
              error.rmse(),
              error.linearRmse()),
          results.series().where("series = 'b'").first());
    }
    Dataset<Row> clashing = frame.withColumnRenamed("value", "expected");
    try (PanelResults filled =
        PANELS.withColumns("panel", "time", "series", "expected").fill(clashing, alone.model())) {
      assertEquals(6, filled.values().columns().length);
      assertEquals(1, filled.series().where("outliers = 1 AND rmse IS NULL").count());
      assertThrows(IllegalArgumentException.class, filled::outliers);
    }
    assertThrows(IllegalArgumentException.class, () -> PANELS.withInterval(95));
  }

  @Test
  void theSharedFitRunsOnTheBackEndAskedFor() {
    Panel panel = LongTables.panel(1, 150, "a", "b");
    Dataset<Row> frame = LongTables.frame(spark, LongTables.rows(Map.of("p", panel)));
    Function<Backend, double[]> alone =
        backend ->
            Agreement.flat(
                Agreement.shared()
                    .fitFromSums(
                        PanelSummary.of(panel), m -> m.sums(panel, Execution.of(backend, 1)))
                    .model());
    SharedFit fit = PANELS.withBackend(Backend.VECTOR).fitShared(frame, Agreement.shared()).fit();
    assertArrayEquals(alone.apply(Backend.VECTOR), Agreement.flat(fit.model()));
    assertFalse(Arrays.equals(alone.apply(Backend.SCALAR), Agreement.flat(fit.model())));
  }

  @Test
  void noBitDependsOnOrderOrPartitions() {
    List<Row> rows = LongTables.rows(LongTables.panels(14));
    Set<List<Object>> outcomes = new HashSet<>();
    for (int partitions : new int[] {1, 2, 5}) {
      SparkSession session = spark.newSession();
      session.conf().set("spark.sql.shuffle.partitions", partitions);
      Dataset<Row> frame = LongTables.frame(session, LongTables.SCHEMA, rows, partitions);
      SharedFit fit = PANELS.fitShared(frame, Agreement.shared().withIterations(3)).fit();
      try (PanelResults each = PANELS.fitEach(frame, Agreement::own)) {
        outcomes.add(
            List.of(
                Arrays.toString(Agreement.flat(fit.model())),
                fit.bound(),
                Set.copyOf(each.values().collectAsList())));
      }
    }
    assertEquals(1, outcomes.size());
  }

  @Test
  void eachPanelIsFittedOnceAndClosingFreesIt() {
    Dataset<Row> frame = LongTables.frame(spark, LongTables.rows(LongTables.panels(3)));
    ModelRecipe counted =
        () ->
            Agreement.own()
                .plain()
                .withBackend(Backend.VECTOR)
                .withProgress(p -> FITS.addAndGet(p.iteration() == 1 ? 1 : 0));
    try (PanelResults results = PANELS.fitEach(frame, counted)) {
      assertEquals(3, FITS.get());
      assertEquals(1, results.values().limit(1).count());
      assertEquals(3, results.statuses().where("backend = 'vector'").count());
      assertEquals(
          results.values().count(), results.values().join(results.statuses(), "panel").count());
      assertEquals(3, FITS.get());
    }
    assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
  }

  @Test
  void aTaskHasOneThreadUnlessMoreAreAskedFor() {
    Dataset<Row> frame =
        LongTables.frame(spark, LongTables.rows(Map.of("p", LongTables.panel(1, 400, "a", "b"))));
    ModelRecipe wide =
        () ->
            StateSpaceModel.withLatentDimension(12)
                .plain()
                .withIterations(1)
                .withThreads(4)
                .withExecutor(
                    work -> {
                      HELPERS.incrementAndGet();
                      new Thread(work).start();
                    });
    PANELS.fitEach(frame, wide).close();
    assertEquals(0, HELPERS.get());
    PANELS.withThreads(2).fitEach(frame, wide).close();
    assertTrue(HELPERS.get() > 0);
  }

  @Test
  void aBackEndThatCannotLoadFailsTheJobAndLeavesNoCache() {
    Dataset<Row> frame = LongTables.frame(spark, LongTables.rows(LongTables.panels(1)));
    SparkPanels lacking = PANELS.withBackend(Backend.NATIVE);
    FittedModel model = Agreement.own().fit(LongTables.panel(1, 40, "a", "b")).model();
    for (Runnable call :
        List.<Runnable>of(
            () -> lacking.fitEach(frame, Agreement::own),
            () -> lacking.fitShared(frame, Agreement.shared()),
            () -> lacking.fill(frame, model))) {
      String message = assertThrows(SparkException.class, call::run).getMessage();
      assertTrue(message.contains("the native back end is not available"), message);
    }
    assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
  }
}
