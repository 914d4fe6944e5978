package fastlssm.spark;

import fastlssm.SharedFit;
import fastlssm.spark.internal.SharedFitter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** One model of many panels, and which panels it learnt from. Immutable and thread-safe. */
public final class SharedResults {
  private final SharedFitter.Result result;

  SharedResults(SharedFitter.Result result) {
    this.result = result;
  }

  /** Returns the model and how its fit went. */
  public SharedFit fit() {
    return result.fit();
  }

  /**
   * Returns a row for each panel, with the columns of {@link PanelResults#statuses}. Only those
   * whose status is {@code ok} have any part in the model.
   */
  public Dataset<Row> statuses() {
    return result.statuses();
  }
}
