package fastlssm.data.internal.table;

import fastlssm.data.Note;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads a table one row at a time: its time as text, and its other cells as numbers or text. It
 * neither sorts rows nor looks for sentinels. The caller closes the stream.
 */
public final class RowReader {
  /** What a column holds. */
  public enum Kind {
    /** The time or a part of it. */
    TIME,
    /** Numbers. */
    NUMBER,
    /** Text. */
    TEXT,
    /** Only gaps so far. */
    EMPTY,
    /** Something that the options leave out. */
    IGNORED
  }

  final Remarks remarks;
  final NumberParser numbers;
  final Records records;

  /** The options that are left for the later stages. */
  final ReadOptions options;

  final TimeColumns timeColumns;

  private final Kind[] kinds;
  private final double[] values;
  private final List<Integer> timeIndices;
  private String time = "";
  private int footer;
  private String footerText = "";

  private RowReader(String file, InputStream in, ReadOptions options, boolean lookAhead)
      throws IOException {
    remarks = new Remarks(file, options.commandLine);
    numbers = new NumberParser(options, remarks);
    records = new Records(new Lines(in, options, remarks), options, lookAhead, numbers, remarks);
    numbers.name(names());
    this.options = records.transposed ? options.transposed() : options;
    timeColumns = new TimeColumns(records, this.options, remarks);
    timeIndices = timeColumns.columns();
    kinds = new Kind[names().size()];
    values = new double[kinds.length];
    Arrays.fill(values, Double.NaN);
    classify(this.options);
  }

  /** Opens a table, and judges its layout by its first thousand lines. */
  public static RowReader open(String file, InputStream in, ReadOptions options)
      throws IOException {
    return new RowReader(file, in, options, true);
  }

  /** Opens a pipe. It judges the layout by the first row, and never waits for a later one. */
  public static RowReader live(String file, InputStream in, ReadOptions options)
      throws IOException {
    return new RowReader(file, in, options, false);
  }

  private void classify(ReadOptions options) {
    List<Integer> keys = options.labels(names(), remarks);
    List<Integer> chosen = options.numbers(names(), remarks);
    // In long form the option "columns" may name series, which are not known yet.
    boolean plain =
        options.columns.stream()
            .flatMap(v -> names().contains(v) ? Stream.of(v) : Stream.of(v.split(",")))
            .allMatch(v -> names().stream().anyMatch(v.strip()::equalsIgnoreCase));
    if (chosen.isEmpty() && plain) {
      chosen = Names.find(names(), options.columns, "columns", remarks);
    }
    List<String> sample = new ArrayList<>();
    int each = Math.max(20, 4000 / kinds.length);
    for (int j = 0; j < kinds.length; j++) {
      int column = j;
      boolean label = LongForm.identifier(names().get(j));
      List<String> filled =
          records.sample.stream()
              .map(row -> row.text(column))
              .filter(text -> !numbers.gap(text, column))
              .map(text -> label ? text : Marks.bare(text))
              .limit(each)
              .toList();
      long numeric =
          filled.stream()
              .filter(text -> NumberParser.numeric(text) || numbers.namedWithComma(text))
              .count();
      if (timeIndices.contains(j)) {
        kinds[j] = Kind.TIME;
      } else if (keys.contains(j)) {
        kinds[j] = Kind.TEXT;
      } else if (chosen.contains(j)) {
        kinds[j] = Kind.NUMBER;
      } else if (filled.isEmpty()) {
        kinds[j] = chosen.isEmpty() ? Kind.EMPTY : Kind.IGNORED;
      } else if (numbers(names().get(j), filled, numeric)) {
        kinds[j] = chosen.isEmpty() ? Kind.NUMBER : Kind.IGNORED;
      } else {
        kinds[j] = Kind.TEXT;
      }
      if (kinds[j] == Kind.NUMBER) {
        sample.addAll(filled);
        numbers.numeric.set(j);
      }
    }
    numbers.learn(sample, records.separator);
  }

  /** Returns whether a column is meant to be numbers, though some of its cells may not be. */
  private static boolean numbers(String name, List<String> filled, long numeric) {
    if (numeric < filled.size() && label(name)) {
      return false;
    }
    return 5 * numeric >= filled.size() || filled.stream().anyMatch(NumberParser::infinite);
  }

  /** Returns whether a name is that of identifiers or flags, which may mix numbers and words. */
  static boolean label(String name) {
    Heading heading = Heading.of(name);
    return LongForm.identifier(name)
        || (heading.text().matches("(.+ )?(flags?|code|qc|qualifiers?)") && !name.equals("QC"));
  }

  /** Returns the names of all columns, each different. */
  public List<String> names() {
    return records.names;
  }

  /** Returns what a column holds. An empty one changes its kind with its first cell. */
  public Kind kind(int column) {
    return kinds[column];
  }

  /** Returns the heading for the time column of results. */
  public String timeName() {
    if (timeIndices.size() == 1 && records.named[timeIndices.get(0)]) {
      return names().get(timeIndices.get(0));
    }
    String name = timeIndices.isEmpty() ? "step" : "time";
    while (names().contains(name) && kinds[names().indexOf(name)] != Kind.TIME) {
      name += "_";
    }
    return name;
  }

  /** Moves to the next row, and returns whether there is one. */
  public boolean next() throws IOException {
    Fields cells = records.cells;
    while (records.next()) {
      if (cells.empty(0) && cells.filled() == 0) {
        // Without a time column, a row of gaps is a step.
        if (!timeIndices.isEmpty() || (cells.count <= 1 && kinds.length > 1)) {
          continue;
        }
      }
      time = timeColumns.text(cells);
      if (prose(cells)) {
        footerText = footer == 0 ? String.join(" ", cells.texts()).strip() : footerText;
        footer = footer == 0 ? line() : footer;
        continue;
      }
      if (footer > 0) {
        throw remarks.error(
            footer,
            names().get(timeIndices.isEmpty() ? 0 : timeIndices.get(0)),
            "the row "
                + Remarks.quote(footerText)
                + remarks.format(
                    " has no time; check {time}, or give {skip=%d} if it is a remark", footer));
      }
      checkWidth(cells);
      parse(cells);
      return true;
    }
    if (footer > 0) {
      remarks.warn("skipped the footer from line " + footer + ": " + Remarks.quote(footerText));
    }
    return false;
  }

  /** Returns whether a row is a total or a remark, which may only follow the data. */
  private boolean prose(Fields cells) {
    if (timeIndices.isEmpty()) {
      return cells.count == 1 && kinds.length > 1 && !Layout.value(cells.text(0));
    }
    if (!time.isEmpty() && time.charAt(0) <= '9' && cells.count > 1) {
      return false;
    }
    boolean mistyped = cells.filled() > 1 && time.matches(".*\\d.*");
    return !mistyped && !Layout.value(time) && !Layout.value(cells.text(timeIndices.get(0)));
  }

  private void checkWidth(Fields cells) {
    boolean over = false;
    for (int j = kinds.length; j < cells.count; j++) {
      over |= !cells.empty(j);
    }
    if (over && remark(cells)) {
      remarks.once(
          "remarks", false, "skipped words after the last column, first on line " + line());
      return;
    }
    if (over || (cells.count < kinds.length && records.separator == ' ')) {
      throw remarks.error(
          line(),
          remarks.format(
              "has %d cells, but the table has %s; check the quotes, {separator} and {header}",
              cells.count, Remarks.count(kinds.length, "column")));
    }
    if (cells.count < kinds.length && records.named[kinds.length - 1]) {
      remarks.once(
          "short", true, "cells that short rows lack are gaps; the first is line " + line());
    }
  }

  /** Returns whether a row of a table parted by blanks ends in words such as "Provisional". */
  private boolean remark(Fields cells) {
    return records.separator == ' '
        && kinds[kinds.length - 1] != Kind.TEXT
        && cells.text(kinds.length).matches("[(\\[]?\\p{L}{3,}.*")
        && !numbers.gap(cells.text(kinds.length));
  }

  private void parse(Fields cells) {
    for (int j = 0; j < kinds.length; j++) {
      Kind kind = kinds[j];
      if (kind == Kind.NUMBER || kind == Kind.EMPTY) {
        double value = numbers.parse(cells, j);
        if (value == NumberParser.NOT_A_NUMBER) {
          String text = cells.text(j);
          if (kind == Kind.NUMBER || NumberParser.numeric(text) || NumberParser.infinite(text)) {
            throw remarks.error(line(), names().get(j), numbers.complaint(text));
          }
          kinds[j] = Kind.TEXT;
          value = Double.NaN;
        } else if (kind == Kind.EMPTY && !Double.isNaN(value)) {
          kinds[j] = Kind.NUMBER;
        }
        values[j] = value;
      }
    }
  }

  /** Returns the line on which the row starts. */
  public int line() {
    return records.line;
  }

  /** Returns the row's time as written, its parts joined; empty if the table has none. */
  public String time() {
    return time;
  }

  /** Returns a cell's number, or NaN for a gap and in a column that does not hold numbers. */
  public double number(int column) {
    return values[column];
  }

  /** Returns a cell's text. */
  public String text(int column) {
    return records.cells.text(column);
  }

  /** Returns the remarks so far. Later ones are added at the end. */
  public List<Note> notes() {
    return remarks.all();
  }
}
