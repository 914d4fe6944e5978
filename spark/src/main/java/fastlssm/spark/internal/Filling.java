package fastlssm.spark.internal;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.FittedModel;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.spark.ModelRecipe;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** The jobs that take each panel on its own, and keep its status and estimates together. */
public final class Filling {
  private static final long POLL_NANOS = 100_000_000;

  private Filling() {}

  /**
   * Every panel's outcome, and the DataFrames that read it. The last two are made on demand, so
   * that their column names are reserved only for those who use them.
   */
  public record Cached(
      JavaRDD<byte[]> outcomes,
      Dataset<Row> values,
      Dataset<Row> statuses,
      Supplier<Dataset<Row>> outliers,
      Supplier<Dataset<Row>> series) {}

  public static Cached fitEach(
      LongTable table, ModelRecipe recipe, TaskResources resources, @Nullable Double interval) {
    return run(
        table,
        interval,
        panel -> {
          StateSpaceModel model = resources.configure(recipe.model());
          return attempt(
              panel,
              readings -> {
                Fit fit = fitUnlessKilled(model, readings.panel());
                return new Outcome(
                    Status.fitted(panel.status().key(), fit),
                    Filled.of(readings, fit.model(), fit.estimates(), interval),
                    Diagnostics.of(readings, fit.model(), fit.estimates(), fit.heldOut()));
              });
        });
  }

  public static Cached fill(
      LongTable table, FittedModel model, TaskResources resources, @Nullable Double interval) {
    return run(
        table,
        interval,
        panel ->
            attempt(
                panel,
                readings -> {
                  Estimates estimates = model.apply(readings.panel(), resources.execution());
                  return new Outcome(
                      Status.ok(panel.status().key(), estimates.warnings()),
                      Filled.of(readings, model, estimates, interval),
                      Diagnostics.of(readings, model, estimates, List.of()));
                }));
  }

  /**
   * Spark only marks a cancelled task, so a watcher turns the mark into the interrupt that ends a
   * fit. Asking through {@code withCancellation} would replace the recipe's own condition, and
   * Spark 4.0 has no listener for the mark.
   */
  private static Fit fitUnlessKilled(StateSpaceModel model, Panel panel) {
    TaskContext task = TaskContext.get();
    Thread fitter = Thread.currentThread();
    Thread watcher =
        new Thread(
            () -> {
              while (!Thread.interrupted()) {
                if (task.isInterrupted()) {
                  fitter.interrupt();
                  return;
                }
                LockSupport.parkNanos(POLL_NANOS);
              }
            },
            "fastlssm-cancellation");
    watcher.start();
    Fit fit;
    try {
      fit = model.fit(panel);
    } finally {
      // Spark reuses this thread, so no interrupt may arrive after the task has ended.
      watcher.interrupt();
      while (watcher.isAlive()) {
        LockSupport.parkNanos(POLL_NANOS / 1000);
      }
    }
    // An interrupted fit returns what it has, which must not be cached as the result.
    if (fitter.isInterrupted()) {
      throw new TaskKilledException("the fit was interrupted");
    }
    return fit;
  }

  /** Turns the solver's two kinds of refusal into a status. Anything else fails the task. */
  private static Outcome attempt(Gathered panel, Work work) {
    PanelValues readings = panel.readings();
    if (readings == null) {
      return new Outcome(panel.status(), null, null);
    }
    try {
      return work.on(readings);
    } catch (IllegalArgumentException | ArithmeticException e) {
      return new Outcome(Status.failed(panel.status().key(), e.getMessage()), null, null);
    }
  }

  private static Cached run(
      LongTable table, @Nullable Double interval, Function<Gathered, Outcome> work) {
    JavaRDD<byte[]> cached =
        table.panels().map(work).map(Packing::pack).persist(StorageLevel.MEMORY_AND_DISK());
    boolean kept = false;
    try {
      JavaRDD<Outcome> outcomes = cached.map(bytes -> Packing.unpack(bytes, Outcome.class));
      Cached results =
          new Cached(
              cached,
              table.cells(outcomes.flatMap(Outcome::rows), Filled.added(interval)),
              table.statuses(outcomes.map(Outcome::status)),
              () ->
                  table.cells(outcomes.flatMap(Outcome::outlierRows), Diagnostics.OUTLIER_COLUMNS),
              () -> table.series(outcomes.flatMap(Outcome::seriesRows)));
      cached.count();
      kept = true;
      return results;
    } finally {
      if (!kept) {
        cached.unpersist(false);
      }
    }
  }

  private interface Work {
    Outcome on(PanelValues readings);
  }

  private record Outcome(Status status, @Nullable Filled filled, @Nullable Diagnostics diagnostics)
      implements Serializable {
    Iterator<Row> rows() {
      return filled == null ? Collections.emptyIterator() : filled.rows(status.key());
    }

    Iterator<Row> outlierRows() {
      return diagnostics == null
          ? Collections.emptyIterator()
          : diagnostics.outlierRows(status.key());
    }

    Iterator<Row> seriesRows() {
      return diagnostics == null
          ? Collections.emptyIterator()
          : diagnostics.seriesRows(status.key());
    }
  }
}
