package fastlssm.spark;

import fastlssm.SharedFit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One model of many panels, and which panels it learnt from. Immutable and thread-safe. */
public final class SharedResults {
  private final SharedFit fit;
  private final Dataset<Row> statuses;

  SharedResults(SharedFit fit, Dataset<Row> statuses) {
    this.fit = fit;
    this.statuses = statuses;
  }

  /** Returns the model and how its fit went. */
  public SharedFit fit() {
    return fit;
  }

  /**
   * Returns a row for each panel, with the columns of {@link PanelResults#statuses}. Only those
   * whose status is {@code ok} have any part in the model.
   */
  public Dataset<Row> statuses() {
    return statuses;
  }
}
