package fastlssm.spark;

import fastlssm.FittedModel;
import fastlssm.StateSpaceModel;
import fastlssm.kernels.Backend;
import fastlssm.spark.internal.ColumnNames;
import fastlssm.spark.internal.Filling;
import fastlssm.spark.internal.LongTable;
import fastlssm.spark.internal.SharedFitter;
import fastlssm.spark.internal.Step;
import fastlssm.spark.internal.TaskResources;
import java.time.Duration;
import java.time.Period;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * How to read panels from a DataFrame with a row for each reading, and what to run them on.
 * Immutable and thread-safe: each {@code with} method returns a changed copy.
 *
 * <p>A panel's steps run from its first time to its last, and its series are in the order of their
 * names as strings. Rows may come in any order; an absent row, a null value and NaN are gaps. No
 * result depends on the order or the partitioning of the rows.
 *
 * <p>A panel that is malformed, or that the solver refuses, gets a status and does not fail the
 * job. A mistake that concerns all panels, such as a missing column, is an {@link
 * IllegalArgumentException}.
 */
public final class SparkPanels {
  private final Step step;
  private final ColumnNames names;
  private final TaskResources resources;
  private final @Nullable Double interval;

  private SparkPanels(
      Step step, ColumnNames names, TaskResources resources, @Nullable Double interval) {
    this.interval = interval;
    this.step = step;
    this.names = names;
    this.resources = resources;
  }

  private SparkPanels(Step step) {
    this(
        step,
        new ColumnNames("panel", "time", "series", "value"),
        new TaskResources(Backend.AUTO, 1),
        null);
  }

  /**
   * Reads panels whose times are integers, a positive distance apart.
   *
   * @param step the distance between two steps, in the units of the time column
   */
  public static SparkPanels every(long step) {
    return new SparkPanels(Step.of(step));
  }

  /**
   * Reads panels whose times are timestamps or dates, a fixed duration apart. It must be whole
   * microseconds for timestamps, and whole days for dates.
   *
   * @param step the positive time between two steps
   */
  public static SparkPanels every(Duration step) {
    return new SparkPanels(Step.of(step));
  }

  /**
   * Reads panels whose times are dates, either some days or some months apart. Monthly dates share
   * a day of the month, or fall on the last day of a month that is too short for it.
   *
   * @param step a positive number of days, or of months and years, but not both
   */
  public static SparkPanels every(Period step) {
    return new SparkPanels(Step.of(step));
  }

  /**
   * Sets the exact names of the four columns, which the results use too. The defaults are {@code
   * panel}, {@code time}, {@code series} and {@code value}.
   *
   * @param panel which panel a row belongs to: a string or an integer
   * @param time an integer, a date, or a timestamp with or without a time zone
   * @param series which series of the panel: a string or an integer
   * @param value the reading: any number
   */
  public SparkPanels withColumns(String panel, String time, String series, String value) {
    return new SparkPanels(step, new ColumnNames(panel, time, series, value), resources, interval);
  }

  /**
   * Sets the executors' back end. One that is named and cannot load there fails the job. The
   * default is {@code AUTO}, which in {@link #fitEach} leaves the choice to the recipe's model.
   *
   * @param backend what does the arithmetic in each task
   */
  public SparkPanels withBackend(Backend backend) {
    return new SparkPanels(step, names, new TaskResources(backend, resources.threads()), interval);
  }

  /**
   * Sets the most threads for each task, in place of the model's own setting. The default is 1;
   * raise {@code spark.task.cpus} to match.
   *
   * @param threads at least 1, the task's own among them
   */
  public SparkPanels withThreads(int threads) {
    return new SparkPanels(step, names, new TaskResources(resources.backend(), threads), interval);
  }

  /**
   * Adds the columns {@code lower} and {@code upper} to {@link PanelResults#values}. They keep each
   * series' range, so they may be asymmetric; see {@link fastlssm.Estimates#lower}.
   *
   * @param probability that a reading lies between them, above 0 and below 1, such as 0.95
   */
  public SparkPanels withInterval(double probability) {
    if (!(probability > 0 && probability < 1)) {
      throw new IllegalArgumentException(
          "the probability must be between 0 and 1, not " + probability);
    }
    return new SparkPanels(step, names, resources, probability);
  }

  /**
   * Fits a model to each panel, once, and returns when all are done.
   *
   * @param rows a row for each reading, with the four columns of {@link #withColumns}
   * @param recipe makes each panel's model; it runs once on the driver, and then on the executors
   * @return the estimates and statuses, which hold the executors' storage until they are closed
   */
  public PanelResults fitEach(Dataset<Row> rows, ModelRecipe recipe) {
    // A recipe with a bad setting fails here, and not in every task.
    Objects.requireNonNull(recipe.model(), "the recipe's model");
    return new PanelResults(
        Filling.fitEach(new LongTable(rows, names, step), recipe, resources, interval));
  }

  /**
   * Fits one model to all panels, with series matched by name. Each iteration is one Spark job, in
   * which the executors smooth; the driver updates and rotates. If the solver refuses a panel on
   * the way, the fit starts again without it.
   *
   * @param rows a row for each reading, with the four columns of {@link #withColumns}
   * @param model as for {@link StateSpaceModel#fitFromSums}: {@code plain()}, with or without
   *     scaling. It stays on the driver, so its back end and threads are not the executors'.
   * @throws IllegalArgumentException if no panel can be used
   * @throws ArithmeticException if rounding defeats the driver's update
   */
  public SharedResults fitShared(Dataset<Row> rows, StateSpaceModel model) {
    Objects.requireNonNull(model, "model");
    return new SharedResults(SharedFitter.fit(new LongTable(rows, names, step), model, resources));
  }

  /**
   * Fills each panel as {@link FittedModel#apply} does, and returns when all are done.
   *
   * @param rows a row for each reading, with the four columns of {@link #withColumns}
   * @param model a fit to data with the same step and units; series are matched by name
   * @return the estimates and statuses, which hold the executors' storage until they are closed
   */
  public PanelResults fill(Dataset<Row> rows, FittedModel model) {
    Objects.requireNonNull(model, "model");
    return new PanelResults(
        Filling.fill(new LongTable(rows, names, step), model, resources, interval));
  }
}
