package fastlssm.spark.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Collects the rows of one key, checks them, and lays them on a grid. */
final class PanelRows {
  /** A panel is too sparse if it has more cells than both this and {@link #CELLS_PER_ROW} allow. */
  private static final long FEW_CELLS = 10_000;

  private static final long CELLS_PER_ROW = 100;

  /** The results of a panel, three doubles for each cell, must fit in one array of bytes. */
  private static final long MOST_CELLS = 50_000_000;

  /** Heap for a cell's reading, its estimates and their serial form, the solver's own aside. */
  private static final long BYTES_PER_CELL = 128;

  private final @Nullable String key;
  private final TimeKind kind;
  private final Step step;
  private final long mostCells;
  private final Map<String, Series> series = new TreeMap<>();
  private long rows;
  private long nullTimes;
  private long nullSeries;

  PanelRows(@Nullable String key, TimeKind kind, Step step, long heapBytes) {
    this.key = key;
    this.kind = kind;
    this.step = step;
    mostCells = Math.min(MOST_CELLS, heapBytes / BYTES_PER_CELL);
  }

  /** Takes a row. After a fault, rows are only counted. */
  void add(@Nullable Object time, @Nullable String name, double value) {
    rows++;
    nullTimes += time == null ? 1 : 0;
    nullSeries += name == null ? 1 : 0;
    if (key != null && time != null && name != null && rows <= mostCells) {
      Series found = series.computeIfAbsent(name, unused -> new Series());
      found.times.add(kind.ticks(time));
      found.values.add(value);
    }
  }

  /** Returns the panel, or its first fault. No row may be added after this. */
  Gathered finish() {
    try {
      return new Gathered(Status.ok(key, List.of()), readings());
    } catch (Refusal e) {
      return new Gathered(e.status, null);
    }
  }

  private PanelValues readings() throws Refusal {
    requireNoNulls(key == null ? rows : 0, "panel");
    requireNoNulls(nullTimes, "time");
    requireNoNulls(nullSeries, "series");
    requireRoom((double) rows, rows + " rows");
    List<String> names = List.copyOf(series.keySet());
    long[][] times =
        series.values().stream().map(s -> s.times.build().toArray()).toArray(long[][]::new);
    long[] sorted = Arrays.stream(times).flatMapToLong(Arrays::stream).sorted().toArray();
    Grid grid = Grid.from(kind, step, sorted);
    int steps = steps(grid, sorted);
    double[][] values = new double[names.size()][];
    for (int m = 0; m < values.length; m++) {
      String name = names.get(m);
      double[] given = Objects.requireNonNull(series.get(name)).values.build().toArray();
      values[m] = column(grid, steps, name, times[m], given);
    }
    if (Arrays.stream(values).flatMapToDouble(Arrays::stream).allMatch(Double::isNaN)) {
      throw invalid("none of its " + rows + " row(s) has a reading");
    }
    return new PanelValues(grid, names, values);
  }

  /** Checks the times, and returns the number of steps that they span. */
  private int steps(Grid grid, long[] sorted) throws Refusal {
    int widest = 0;
    long widestGap = 0;
    for (int i = 0; i < sorted.length; i++) {
      if (grid.time(grid.index(sorted[i])) != sorted[i]) {
        throw invalid(
            "the time %s is off the grid, which has steps of %s from the panel's first time, %s"
                .formatted(kind.label(sorted[i]), step, kind.label(sorted[0])));
      }
      if (i > 0 && Long.compareUnsigned(sorted[i] - sorted[i - 1], widestGap) > 0) {
        widest = i;
        widestGap = sorted[i] - sorted[i - 1];
      }
    }
    long last = grid.index(sorted[sorted.length - 1]);
    double steps = (last < 0 ? (double) last + 0x1p64 : (double) last) + 1;
    double cells = steps * series.size();
    String shape = String.format(Locale.ROOT, "%.0f steps of %d series", steps, series.size());
    if (cells > (double) Math.max(FEW_CELLS, CELLS_PER_ROW * rows)) {
      throw invalid(
          "the span is far too large for the rows: %s, from only %s rows; the widest gap is from %s to %s"
              .formatted(
                  shape,
                  rows,
                  kind.label(sorted[Math.max(0, widest - 1)]),
                  kind.label(sorted[widest])));
    }
    requireRoom(cells, shape);
    return (int) steps;
  }

  private double[] column(Grid grid, int steps, String name, long[] times, double[] given)
      throws Refusal {
    double[] column = new double[steps];
    Arrays.fill(column, Double.NaN);
    BitSet seen = new BitSet(steps);
    for (int i = 0; i < times.length; i++) {
      int index = (int) grid.index(times[i]);
      if (seen.get(index)) {
        throw invalid("series '" + name + "' has more than one row at " + kind.label(times[i]));
      }
      if (Double.isInfinite(given[i])) {
        throw invalid(
            "series '%s' is %s at %s; a gap is null or NaN"
                .formatted(name, given[i], kind.label(times[i])));
      }
      seen.set(index);
      column[index] = given[i];
    }
    return column;
  }

  private void requireNoNulls(long count, String role) throws Refusal {
    if (count > 0) {
      throw invalid("the " + role + " is null in " + count + " row(s)");
    }
  }

  private void requireRoom(double cells, String size) throws Refusal {
    if (cells > (double) mostCells) {
      String cure =
          mostCells < MOST_CELLS ? "raise the executors' memory, or split it" : "split it";
      throw new Refusal(
          Status.failed(
              key,
              "the panel has " + size + ", but a task holds " + mostCells + " cells; " + cure));
    }
  }

  private Refusal invalid(String message) {
    return new Refusal(Status.invalid(key, message));
  }

  private static final class Series {
    final LongStream.Builder times = LongStream.builder();
    final DoubleStream.Builder values = DoubleStream.builder();
  }

  private static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    final Status status;

    Refusal(Status status) {
      super(status.message());
      this.status = status;
    }
  }
}
