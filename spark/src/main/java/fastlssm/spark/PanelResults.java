package fastlssm.spark;

import fastlssm.spark.internal.Filling;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The estimates and the status of every panel. They are already computed, and stay in the
 * executors' memory or on their disks until this is closed. Thread-safe.
 */
public final class PanelResults implements AutoCloseable {
  private final Filling.Cached cached;

  PanelResults(Filling.Cached cached) {
    this.cached = cached;
  }

  /**
   * Returns a row for each series and step of each panel whose status is {@code ok}: the four input
   * columns, with a null value in a gap, then {@code filled} and {@code sd}. See {@link
   * fastlssm.Estimates#filled} and {@link fastlssm.Estimates#standardDeviation}. Where the model
   * knows nothing of a series they are null, and the panel's status has a warning. After {@link
   * SparkPanels#withInterval}, {@code lower} and {@code upper} follow.
   */
  public Dataset<Row> values() {
    return cached.values();
  }

  /**
   * Returns a row for each panel: the panel column, then {@code status} ({@code ok}, {@code
   * invalid} or {@code failed}), {@code message}, {@code warnings}, {@code stop_reason}, {@code
   * iterations}, {@code bound} and {@code backend}. The last four are null unless the panel had a
   * fit of its own.
   */
  public Dataset<Row> statuses() {
    return cached.statuses();
  }

  /**
   * Returns a row for each reading that was left out as a fault: the four input columns, then the
   * {@code expected} value and its {@code sd}. {@link #values} still holds the reading.
   *
   * @throws IllegalArgumentException if an input column has one of those names
   */
  public Dataset<Row> outliers() {
    return cached.outliers().get();
  }

  /**
   * Returns a row for each series of each {@code ok} panel: the panel and series columns, then what
   * was {@code assumed} of it, its number of {@code outliers}, the number of readings {@code
   * held_out}, and the {@code rmse} and {@code linear_rmse} on those, which are null if there were
   * none. See {@link fastlssm.Fit#heldOut}.
   *
   * @throws IllegalArgumentException if the panel or series column has one of those names
   */
  public Dataset<Row> series() {
    return cached.series().get();
  }

  /** Frees the executors' copies. Reading a DataFrame after that computes the panels again. */
  @Override
  public void close() {
    cached.outcomes().unpersist(false);
  }
}
