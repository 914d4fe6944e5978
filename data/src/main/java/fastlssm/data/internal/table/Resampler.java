package fastlssm.data.internal.table;

import fastlssm.data.TableReader.Repeats;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Objects;

/** Puts one series at a time onto the grid, and settles readings that meet at one step. */
final class Resampler {
  private final ParsedTable table;
  private final TimeGrid grid;
  private final Repeats rule;
  private final double[] values;
  private final int[] counts;
  private final BitSet exact = new BitSet();

  /** Whether row n of the table is step n of the grid, for every n. */
  private final boolean aligned;

  private long clashes;
  private long copies;
  private long displaced;
  private int firstClash;

  Resampler(ParsedTable table, TimeGrid grid) {
    this.table = table;
    this.grid = grid;
    rule = Objects.requireNonNullElse(table.options.repeats, Repeats.MEAN);
    values = new double[grid.steps()];
    counts = new int[grid.steps()];
    int row = 0;
    while (row < table.rows() && grid.step(row) == row && !grid.moved(row)) {
      row++;
    }
    aligned = row == table.rows();
  }

  /** Places the readings that some rows have in a column. */
  void place(int[] rows, int column) {
    if (aligned && rows.length == table.rows()) {
      table.cells[column].copyTo(values);
      return;
    }
    Arrays.fill(values, Double.NaN);
    Arrays.fill(counts, 0);
    exact.clear();
    Column cells = table.cells[column];
    boolean preferExact = table.options.step == null && table.options.repeats == null;
    boolean anyMoved = false;
    for (int row : rows) {
      anyMoved |= grid.moved(row);
    }
    for (int i = 0; preferExact && anyMoved && i < rows.length; i++) {
      if (!grid.moved(rows[i]) && !Double.isNaN(cells.get(rows[i]))) {
        exact.set(grid.step(rows[i]));
      }
    }
    for (int row : rows) {
      double value = cells.get(row);
      int step = grid.step(row);
      if (Double.isNaN(value)) {
        continue;
      }
      if (anyMoved && grid.moved(row) && exact.get(step)) {
        displaced++;
      } else if (counts[step]++ == 0) {
        values[step] = value;
      } else {
        merge(row, column, step, value);
      }
    }
  }

  private void merge(int row, int column, int step, double value) {
    if (value == values[step]) {
      copies++;
      return;
    }
    firstClash = clashes++ == 0 ? row : Math.min(firstClash, row);
    values[step] =
        switch (rule) {
          case MEAN -> values[step] + (value / counts[step] - values[step] / counts[step]);
          case FIRST -> values[step];
          case LAST -> value;
          case ERROR ->
              throw table.remarks.error(
                  table.line(row),
                  table.names().get(column),
                  "a second reading for "
                      + grid.timeline().label(step)
                      + table.remarks.format("; {repeats} mean, first or last would settle it"));
        };
  }

  /** Returns a value of the series last placed. */
  double value(int step) {
    return values[step];
  }

  /** Remarks on all the series placed. */
  void report() {
    if (copies > 0) {
      table.remarks.note("merged " + Remarks.count(copies, "identical repeated reading"));
    }
    if (displaced > 0) {
      table.remarks.warnf(
          "left out %s off the grid where the step has its own; {repeats} mean averages them",
          Remarks.count(displaced, "reading"));
    }
    if (clashes > 0) {
      table.remarks.warnf(
          "%s at a repeated time, first on line %d (%s): kept the %s; {repeats} sets the rule",
          Remarks.count(clashes, "reading"),
          table.line(firstClash),
          grid.timeline().label(grid.step(firstClash)),
          rule.name().toLowerCase(Locale.ROOT));
    }
  }
}
