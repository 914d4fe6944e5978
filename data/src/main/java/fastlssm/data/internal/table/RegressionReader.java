package fastlssm.data.internal.table;

import fastlssm.Panel;
import fastlssm.hierarchy.HierarchicalData;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Reads a long table with one row for each series and time. Nothing is merged or guessed. */
public final class RegressionReader {
  private final ParsedTable table;
  private final Remarks remarks;
  private final LongForm form;
  private final TimeGrid grid;
  private final List<Integer> numbers;
  private final List<Integer> groups;

  /** The series that are kept, as indices into the groups of rows in {@link #form}. */
  private final List<Integer> kept;

  /** For each kept series and each step, the row of the table, or −1 if there is none. */
  private final int[][] rows;

  private RegressionReader(ParsedTable table, RegressionColumns roles) {
    this.table = table;
    remarks = table.remarks;
    numbers = roles.numbers(table.names(), remarks);
    groups = roles.labels(table.names(), remarks);
    form = LongForm.of(table);
    requireRoles();
    grid = TimeGrid.of(table, row -> form.groups()[row]);
    kept =
        table.options.columns.isEmpty()
            ? IntStream.range(0, form.labels().size()).boxed().toList()
            : Names.find(form.labels(), table.options.columns, "columns", remarks);
    if ((double) kept.size() * grid.steps() * numbers.size() > PanelReader.MOST_CELLS) {
      throw remarks.errorf(
          "%d series at %s exceed the limit of %d cells",
          kept.size(), grid.describe(), PanelReader.MOST_CELLS);
    }
    rows = new int[kept.size()][grid.steps()];
  }

  /** Reads a table, whose options must name a regression. The caller closes the stream. */
  public static RegressionTable read(String file, InputStream in, ReadOptions options)
      throws IOException {
    return new RegressionReader(
            new ParsedTable(file, in, options), Objects.requireNonNull(options.regression))
        .assemble();
  }

  private void requireRoles() {
    if (form.keys().isEmpty() || table.times.name.isEmpty()) {
      throw remarks.errorf("name the columns of the series and the time with {series} and {time}");
    }
    for (int k = 0; k < numbers.size(); k++) {
      int j = numbers.get(k);
      if (table.kind(j) != RowReader.Kind.NUMBER || numbers.indexOf(j) != k) {
        throw remarks.error(
            "column " + Remarks.quote(name(j)) + " has two roles; copy it under another name");
      }
    }
  }

  private RegressionTable assemble() {
    for (int i = 0; i < rows.length; i++) {
      place(i);
    }
    List<String> names = new ArrayList<>(List.of(table.timeName()));
    kept.forEach(group -> names.add(form.labels().get(group)));
    Panel responses =
        Panel.of(
                grid.steps(),
                Names.distinct(names, remarks).subList(1, names.size()),
                cells(numbers.get(0)))
            .withTimeline(grid.timeline());
    HierarchicalData data = HierarchicalData.of(responses);
    for (int j : numbers.subList(1, numbers.size())) {
      data = data.withCovariate(name(j), cells(j));
    }
    List<String> levels =
        new ArrayList<>(List.of(String.join(":", form.keys().stream().map(this::name).toList())));
    for (int j : groups) {
      data = data.groupedBy(kept.stream().map(series -> label(series, j)).toList());
      levels.add(0, name(j));
    }
    return new RegressionTable(data, table.timeName(), levels, table.notes(responses, grid));
  }

  private void place(int i) {
    Arrays.fill(rows[i], -1);
    for (int row : form.rows().get(kept.get(i))) {
      int step = grid.step(row);
      if (rows[i][step] >= 0) {
        throw remarks.error(
            table.line(row),
            remarks.format(
                "series %s at time %s repeats line %d",
                Remarks.quote(form.labels().get(kept.get(i))),
                grid.timeline().label(step),
                table.line(rows[i][step])));
      }
      rows[i][step] = row;
      for (int j : numbers) {
        if (Double.isNaN(table.number(row, j))
            && !Double.isNaN(table.number(row, numbers.get(0)))) {
          throw remarks.error(
              table.line(row),
              name(j),
              "the covariate is missing; give it, or empty the row's response. If it is a number"
                  + remarks.format(" such as -999 that was taken for a gap, name it with {keep}"));
        }
      }
    }
  }

  private Panel.Cells cells(int column) {
    return (step, i) -> rows[i][step] < 0 ? Double.NaN : table.number(rows[i][step], column);
  }

  private String label(int series, int column) {
    int[] own = form.rows().get(series);
    String label = table.text(own[0], column);
    for (int row : own) {
      String text = table.text(row, column);
      if (text.isEmpty() || !text.equals(label)) {
        String cause =
            text.isEmpty()
                ? "has no group"
                : remarks.format(
                    "is in %s, but in %s on line %d",
                    Remarks.quote(text), Remarks.quote(label), table.line(own[0]));
        throw remarks.error(
            table.line(row),
            name(column),
            "series " + Remarks.quote(form.labels().get(series)) + " " + cause);
      }
    }
    return label;
  }

  private String name(int column) {
    return table.names().get(column);
  }
}
