package fastlssm.data.internal.table;

import fastlssm.Panel;
import fastlssm.data.Note;
import fastlssm.data.internal.table.RowReader.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All rows of a table, by column and in the file's order, with likely sentinels made gaps. */
final class ParsedTable {
  private static final int MOST_ROWS = 50_000_000;

  /**
   * Beyond so many distinct texts a column is prose, and is not kept unless the option "series"
   * names it.
   */
  private static final int MOST_WORDS = 20_000;

  final RowReader reader;
  final Remarks remarks;
  final ReadOptions options;
  final Times times;
  final long[] ticks;

  /** Each row's offset from UTC in ticks; empty if the times have none. */
  final long[] offsets;

  final Column[] cells;

  private final int[] lines;

  /** Reads a table to its end. The columns that name the series are text, whatever they hold. */
  ParsedTable(String file, InputStream in, ReadOptions options) throws IOException {
    reader = RowReader.open(file, in, options);
    this.options = reader.options;
    remarks = reader.remarks;
    times = new Times(reader, options);
    cells = Stream.generate(Column::new).limit(names().size()).toArray(Column[]::new);
    lines = readRows();
    if (lines.length == 0) {
      throw remarks.error("has no rows of data");
    }
    ticks = times.finish();
    offsets = times.offsets();
    Sentinels.remove(this);
  }

  private int[] readRows() throws IOException {
    IntStream.Builder starts = IntStream.builder();
    List<Integer> keys = options.labels(names(), remarks);
    // For each column of text: how many more numbers than words it holds, and its first word's
    // line.
    int[] lead = new int[cells.length];
    int[] firstWord = new int[cells.length];
    // Identifiers may tell the series apart, though the options choose other columns as readings.
    int[] spare =
        IntStream.range(0, cells.length)
            .filter(
                j ->
                    kind(j) == Kind.IGNORED
                        && (LongForm.identifier(names().get(j))
                            || Heading.of(names().get(j)).tellsApart()))
            .toArray();
    for (int row = 0; reader.next(); row++) {
      if (row == MOST_ROWS) {
        throw remarks.error(reader.line(), "more than the limit of " + MOST_ROWS + " rows");
      }
      starts.add(reader.line());
      times.add(reader.time(), reader.line());
      for (int j : spare) {
        cells[j].set(row, reader.numbers.code(reader.text(j)));
      }
      for (int j = 0; j < cells.length; j++) {
        double value = reader.number(j);
        if (!Double.isNaN(value)) {
          cells[j].set(row, value);
        } else if (kind(j) == Kind.TEXT && !reader.records.cells.empty(j)) {
          String text = reader.text(j);
          boolean number = NumberParser.numeric(text);
          lead[j] += number ? 1 : -1;
          firstWord[j] = firstWord[j] == 0 && !number ? reader.line() : firstWord[j];
          if (cells[j].words.size() < MOST_WORDS || keys.contains(j)) {
            cells[j].set(row, text);
          }
        }
      }
    }
    for (int j = 0; j < cells.length; j++) {
      if (lead[j] > 0
          && !RowReader.label(names().get(j))
          && !keys.contains(j)
          && options.columns.isEmpty()
          && options.numbers(names(), remarks).isEmpty()) {
        throw remarks.error(
            firstWord[j],
            names().get(j),
            remarks.format(
                "text in a column of numbers; name it with {missing}, or choose {columns}"));
      }
    }
    return starts.build().toArray();
  }

  /** Returns the names of all columns. */
  List<String> names() {
    return reader.names();
  }

  /** Returns what a column holds. */
  Kind kind(int column) {
    return reader.kind(column);
  }

  /** Returns the number of rows. */
  int rows() {
    return lines.length;
  }

  /** Returns the line on which a row starts. */
  int line(int row) {
    return lines[row];
  }

  /** Returns a cell's number, or NaN for a gap and in a column that does not hold numbers. */
  double number(int row, int column) {
    return kind(column) == Kind.NUMBER ? cells[column].get(row) : Double.NaN;
  }

  /** Returns a cell as text, which is empty for a gap. */
  String text(int row, int column) {
    double value = cells[column].get(row);
    if (Double.isNaN(value)) {
      return "";
    }
    return kind(column) == Kind.TEXT ? cells[column].words.get((int) value) : Remarks.plain(value);
  }

  /** Returns the heading for the time column of results. */
  String timeName() {
    return reader.timeName();
  }

  /** Returns a summary of the panel that was made from these columns, and then the remarks. */
  List<Note> notes(Panel panel, TimeGrid grid) {
    double gaps = 100.0 * (double) panel.missing() / panel.steps() / panel.series();
    String summary =
        remarks.format(
            "%s: %d series, %s, %.1f%% missing",
            remarks.file, panel.series(), grid.describe(), gaps);
    List<Note> notes = new ArrayList<>(remarks.all());
    notes.add(0, new Note(false, summary));
    return notes;
  }
}
