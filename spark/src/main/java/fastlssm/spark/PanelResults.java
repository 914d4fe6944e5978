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
   * knows nothing of a series they are null, and the panel's status has a warning.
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

  /** Frees the executors' copies. Reading either DataFrame after that computes the panels again. */
  @Override
  public void close() {
    cached.outcomes().unpersist(false);
  }
}
