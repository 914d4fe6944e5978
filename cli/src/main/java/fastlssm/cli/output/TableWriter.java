package fastlssm.cli.output;

import fastlssm.Panel;
import fastlssm.Timeline;
import fastlssm.internal.io.AtomicFile;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Writes wide CSV: a header, the time first, a row for each step, and empty cells for gaps. */
public final class TableWriter {
  private static final int ROWS_AT_ONCE = 128;

  /** Adds the cells of one row, after its time. */
  @FunctionalInterface
  public interface Row {
    /** Adds the cells. */
    void add(int step, CsvBuffer csv);
  }

  private TableWriter() {}

  /** Returns a row of numbers that read back exactly. */
  static Row exact(IntFunction<double[]> rows) {
    return (step, csv) -> {
      for (double value : rows.apply(step)) {
        csv.number(value, CsvBuffer.EXACT);
      }
    };
  }

  /** Returns the headings of so many latent dimensions. */
  public static List<String> stateNames(int dimension) {
    return IntStream.rangeClosed(1, dimension).mapToObj(j -> "x" + j).toList();
  }

  /** Returns a panel as a table that reads back exactly. */
  public static AtomicFile.Content of(String timeName, Panel panel) {
    return of(timeName, panel, panel::value);
  }

  /** Returns a table with a panel's times and names, whose cells read back exactly. */
  static AtomicFile.Content of(String timeName, Panel panel, Panel.Cells cells) {
    Row row =
        (step, csv) -> {
          for (int m = 0; m < panel.series(); m++) {
            csv.number(cells.at(step, m), CsvBuffer.EXACT);
          }
        };
    return of(timeName, panel, panel.names(), row);
  }

  /** Returns a table with a row for each of a panel's times. */
  static AtomicFile.Content of(String timeName, Panel panel, List<String> names, Row row) {
    return out -> {
      CsvBuffer csv = new CsvBuffer().text(timeName);
      names.forEach(csv::text);
      csv.endRow();
      for (int step = 0; step < panel.steps(); step++) {
        add(panel.timeline(), row, step, csv);
        if (step % ROWS_AT_ONCE == 0) {
          csv.drainTo(out);
        }
      }
      csv.drainTo(out);
    };
  }

  /** A method of its own is compiled once. In the loop it would be compiled anew for each table. */
  private static void add(Timeline timeline, Row row, int step, CsvBuffer csv) {
    row.add(step, csv.raw(timeline.label(step)));
    csv.endRow();
  }
}
