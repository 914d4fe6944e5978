package fastlssm.data.internal.bridge;

import fastlssm.Estimates;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.kalman.Smoothed;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Moves whole tables between a panel and a caller's memory. A table lies series by series. Its rows
 * may be only some of the panel's steps, in any order.
 */
public final class Bulk {
  /** Asks a fit to stop, from another thread. */
  public static final class Cancellation implements BooleanSupplier {
    private volatile boolean asked;

    /** Starts as not asked. */
    public Cancellation() {}

    /** Asks. */
    public void ask() {
      asked = true;
    }

    @Override
    public boolean getAsBoolean() {
      return asked;
    }
  }

  private Bulk() {}

  /** Returns a panel on a grid, with gaps at the steps that have no row. */
  public static Panel panel(RowGrid grid, String[] names, ByteBuffer table) {
    DoubleBuffer values = doubles(table);
    int rows = grid.steps().length;
    int[] rowAt = new int[grid.length()];
    Arrays.fill(rowAt, -1);
    for (int row = 0; row < rows; row++) {
      rowAt[grid.steps()[row]] = row;
    }
    Panel panel =
        Panel.of(
                rowAt.length,
                List.of(names),
                (n, m) -> rowAt[n] < 0 ? Double.NaN : values.get(m * rows + rowAt[n]))
            .withTimeline(grid.timeline());
    return grid.clock().map(panel::withLocalClock).orElse(panel);
  }

  /** Writes the cells of some steps. */
  public static void copy(Panel.Cells cells, int[] steps, ByteBuffer table) {
    DoubleBuffer values = doubles(table);
    IntStream.range(0, values.capacity() / steps.length)
        .parallel()
        .forEach(
            m -> {
              for (int row = 0; row < steps.length; row++) {
                values.put(m * steps.length + row, cells.at(steps[row], m));
              }
            });
  }

  /** Returns what filled.csv, sd.csv, lower.csv or upper.csv would hold, by that name. */
  public static Panel.Cells cells(Estimates of, String name, double probability) {
    return switch (name) {
      case "filled" -> of::filled;
      case "sd" -> (n, m) -> of.isEstimated(n, m) ? of.standardDeviation(n, m) : 0;
      case "lower" ->
          (n, m) -> of.isEstimated(n, m) ? of.lower(n, m, probability) : of.filled(n, m);
      case "upper" ->
          (n, m) -> of.isEstimated(n, m) ? of.upper(n, m, probability) : of.filled(n, m);
      default -> throw new IllegalArgumentException("estimates have no table " + name);
    };
  }

  /** Returns a forecast's mean, sd, lower or upper. */
  public static Panel.Cells cells(Forecast of, String name, double probability) {
    return switch (name) {
      case "mean" -> of::mean;
      case "sd" -> of::standardDeviation;
      case "lower" -> (n, m) -> of.lower(n, m, probability);
      case "upper" -> (n, m) -> of.upper(n, m, probability);
      default -> throw new IllegalArgumentException("a forecast has no table " + name);
    };
  }

  /**
   * Returns a smoother's filled, sd, states or covariances; the last has a column for each entry.
   */
  public static Panel.Cells cells(Smoothed of, String name, double unused) {
    int d = of.mean(0).length;
    return switch (name) {
      case "filled" -> of::filled;
      case "sd" -> of::standardDeviation;
      case "states" -> (n, i) -> of.mean(n)[i];
      case "covariances" -> (n, p) -> of.covariance(n)[p / d][p % d];
      default -> throw new IllegalArgumentException("a smoother has no table " + name);
    };
  }

  /**
   * Returns each outlier's step, series, reading, expected value and standard deviation in turn.
   */
  public static double[] outliers(Estimates of) {
    return of.outliers().stream()
        .flatMapToDouble(
            o ->
                DoubleStream.of(
                    o.step(), o.series(), o.reading(), o.expected(), o.standardDeviation()))
        .toArray();
  }

  private static DoubleBuffer doubles(ByteBuffer bytes) {
    return bytes.order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }
}
