package fastlssm.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.StateSpaceModel;
import fastlssm.spark.internal.ColumnNames;
import fastlssm.spark.internal.LongTable;
import fastlssm.spark.internal.Step;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.junit.jupiter.api.Test;

/** What the cluster, and not the call, decides: cancellation and the number of tasks. */
class ClusterSettingsTest {
  private static final int ITERATIONS = 200;
  private static final AtomicInteger DONE = new AtomicInteger();
  private static final CompletableFuture<Integer> AT_THE_END = new CompletableFuture<>();

  private final SparkSession spark = Sessions.local();

  private static Dataset<Row> onePanel(SparkSession session) {
    return LongTables.frame(
        session, LongTables.rows(Map.of("p", LongTables.panel(1, 60, "a", "b"))));
  }

  private static StateSpaceModel endless() {
    return StateSpaceModel.withLatentDimension(2)
        .plain()
        .withRotation(false)
        .withTolerance(0)
        .withIterations(ITERATIONS);
  }

  @Test
  void cancellingTheJobStopsTheFit() throws Exception {
    ModelRecipe cancelling =
        () ->
            endless()
                .withProgress(
                    progress -> {
                      if (DONE.incrementAndGet() == 1) {
                        TaskCompletionListener atTheEnd = task -> AT_THE_END.complete(DONE.get());
                        TaskContext.get().addTaskCompletionListener(atTheEnd);
                        Sessions.local().sparkContext().cancelAllJobs();
                      }
                      // A slow iteration, which an interrupt cuts short.
                      LockSupport.parkNanos(200_000_000);
                    });
    assertThrows(
        SparkException.class, () -> SparkPanels.every(1).fitEach(onePanel(spark), cancelling));
    assertTrue(AT_THE_END.get(5, TimeUnit.MINUTES) < ITERATIONS, DONE + " iterations ran");
  }

  @Test
  void theRecipesOwnCancellationStillCounts() {
    ModelRecipe recipe = () -> endless().withCancellation(() -> true);
    try (PanelResults results = SparkPanels.every(1).fitEach(onePanel(spark), recipe)) {
      assertEquals(1, results.statuses().where("stop_reason = 'cancelled'").count());
    }
  }

  /** Apache Spark refuses this value, so it is put behind the check to stand in for Databricks. */
  @Test
  void automaticPartitionsGiveATaskForEachCore() {
    SparkSession session = spark.newSession();
    session.conf().set("spark.sql.shuffle.partitions", 5);
    LongTable table =
        new LongTable(
            onePanel(session), new ColumnNames("panel", "time", "series", "value"), Step.of(1));
    assertEquals(5, table.partitions());
    session.sessionState().conf().settings().put("spark.sql.shuffle.partitions", "auto");
    assertEquals(2, table.partitions());
  }
}
