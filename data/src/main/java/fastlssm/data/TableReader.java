package fastlssm.data;

import fastlssm.data.internal.table.PanelReader;
import fastlssm.data.internal.table.ReadOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Reads a wide or long table from text, a gzip file, a zip archive or an .xlsx workbook, as a panel
 * on a regular grid of times.
 *
 * <pre>{@code
 * Panel panel = TableReader.withDefaults().read(Path.of("stations.csv")).panel();
 * }</pre>
 *
 * <p>The reader works out the layout by the rules in docs/reading.md, and says in {@link
 * Table#notes} what it assumed. Each {@code with} method returns a reader for which one such matter
 * is settled. A column is given by its name, or by its position from 1. Readers are immutable.
 */
public final class TableReader {
  /** The order of day, month and year in a date. */
  public enum DateOrder {
    /** As in 31/01/2024. */
    DMY,
    /** As in 01/31/2024. */
    MDY,
    /** As in 24/01/31. */
    YMD
  }

  /** The rule for several readings of one series at one step. */
  public enum Repeats {
    /** Averages them. */
    MEAN,
    /** Keeps the first. */
    FIRST,
    /** Keeps the last. */
    LAST,
    /** Refuses the table. */
    ERROR
  }

  private final ReadOptions options;

  private TableReader(ReadOptions options) {
    this.options = options;
  }

  /** Returns a reader that works everything out from the table. */
  public static TableReader withDefaults() {
    return new TableReader(new ReadOptions());
  }

  /**
   * Sets where the time is.
   *
   * @param columns one column; a date and a time of day; year, month, day, hour and so on; or
   *     "none", which makes each row a step
   */
  public TableReader withTime(String... columns) {
    return with(copy -> copy.time = List.of(columns));
  }

  /**
   * Keeps only some series, in the file's order.
   *
   * @param names their columns or, in long form, their names
   */
  public TableReader withColumns(String... names) {
    return with(copy -> copy.columns = List.of(names));
  }

  /**
   * Reads the table in long form.
   *
   * @param columns those that together name the series of a row
   */
  public TableReader withSeries(String... columns) {
    return with(copy -> copy.series = List.of(columns));
  }

  /**
   * Sets where the readings of a long table are.
   *
   * @param columns those that hold readings
   */
  public TableReader withValue(String... columns) {
    return with(copy -> copy.value = List.of(columns));
  }

  /**
   * Adds to the usual markers of a gap.
   *
   * @param markers words or numbers, each as the table writes it; "rain=-1" holds only for the
   *     column rain
   */
  public TableReader withMissing(String... markers) {
    return with(copy -> copy.missing = List.of(markers));
  }

  /**
   * Keeps readings such as -999 that look like codes for a gap.
   *
   * @param numbers the readings to keep, or "all"
   */
  public TableReader withKeep(String... numbers) {
    return with(copy -> copy.keep = List.of(numbers));
  }

  /**
   * Settles dates such as 01/02/2024.
   *
   * @param order that of day, month and year
   */
  public TableReader withDateOrder(DateOrder order) {
    return with(copy -> copy.dateOrder = Objects.requireNonNull(order));
  }

  /**
   * Settles numbers such as 1,234.
   *
   * @param mark the decimal mark: a point or a comma
   */
  public TableReader withDecimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new IllegalArgumentException("the decimal mark is '.' or ',', not '" + mark + "'");
    }
    return with(copy -> copy.decimal = mark);
  }

  /**
   * Sets the encoding, which is needed for a code page other than windows-1252.
   *
   * @param encoding that of the text
   */
  public TableReader withEncoding(Charset encoding) {
    return with(copy -> copy.encoding = Objects.requireNonNull(encoding));
  }

  /**
   * Chooses a sheet of a workbook, or one of several tables in a zip archive.
   *
   * @param sheet its name or, if none has that name, its position from 1
   */
  public TableReader withSheet(String sheet) {
    return with(copy -> copy.sheet = Objects.requireNonNull(sheet));
  }

  /**
   * Sets what separates the cells.
   *
   * @param separator any character but a double quote; a space stands for any run of blanks
   */
  public TableReader withSeparator(char separator) {
    if (separator == '"') {
      throw new IllegalArgumentException("the separator cannot be a double quote");
    }
    return with(copy -> copy.separator = separator);
  }

  /**
   * Sets where the names of the columns are.
   *
   * @param line their line, counted from 1, or 0 if there is none
   */
  public TableReader withHeader(int line) {
    if (line < 0) {
      throw new IllegalArgumentException("the header's line must be 0 or more, not " + line);
    }
    return with(copy -> copy.header = line);
  }

  /**
   * Leaves out lines, such as a row of codes that would pass for readings.
   *
   * @param lines their numbers in the file, counted from 1
   */
  public TableReader withSkip(int... lines) {
    return with(copy -> copy.skip = IntStream.of(lines).boxed().toList());
  }

  /**
   * Settles which way time runs. In a transposed table, {@link #withSeries} chooses the columns of
   * labels that name the rows.
   *
   * @param transpose true if it runs along the columns, and false if down the rows
   */
  public TableReader withTranspose(boolean transpose) {
    return with(copy -> copy.transpose = transpose);
  }

  /**
   * Sets the grid. A row then belongs to the step at or before its time.
   *
   * @param step such as 30s, 10min, 1h, 1d, 1w, 3mo or 1y, or a number for numeric times
   */
  public TableReader withStep(String step) {
    return with(copy -> copy.step = Objects.requireNonNull(step));
  }

  /**
   * Sets what becomes of several readings of one series at one step.
   *
   * @param rule the rule; without one they are averaged, with a warning
   */
  public TableReader withRepeats(Repeats rule) {
    return with(copy -> copy.repeats = Objects.requireNonNull(rule));
  }

  private TableReader with(Consumer<ReadOptions> change) {
    ReadOptions copy = options.clone();
    change.accept(copy);
    return new TableReader(copy);
  }

  /**
   * Reads a file.
   *
   * @param file the table
   * @throws IllegalArgumentException with the place and the cause, if it is wrong or ambiguous
   */
  public Table read(Path file) throws IOException {
    try (InputStream in = PanelReader.open(file)) {
      return read(file.toString(), in);
    }
  }

  /**
   * Reads a stream to its end, and leaves it open.
   *
   * @param name what messages call the table
   * @param in its bytes
   * @throws IllegalArgumentException with the place and the cause, if it is wrong or ambiguous
   */
  public Table read(String name, InputStream in) throws IOException {
    return PanelReader.read(name, in, options);
  }
}
