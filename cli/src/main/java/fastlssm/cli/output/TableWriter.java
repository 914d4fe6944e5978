package fastlssm.cli.output;

import fastlssm.Panel;
import fastlssm.Timeline;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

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

  /** Writes a panel so that it reads back exactly. */
  public static void write(OutputStream out, String timeName, Panel panel) throws IOException {
    write(
        out,
        timeName,
        panel.timeline(),
        panel.steps(),
        panel.names(),
        (step, csv) -> {
          for (int m = 0; m < panel.series(); m++) {
            csv.number(panel.value(step, m), CsvBuffer.EXACT);
          }
        });
  }

  /** Writes a table. */
  public static void write(
      OutputStream out, String timeName, Timeline timeline, int steps, List<String> names, Row row)
      throws IOException {
    CsvBuffer csv = new CsvBuffer().text(timeName);
    names.forEach(csv::text);
    csv.endRow();
    for (int step = 0; step < steps; step++) {
      row.add(step, csv.raw(timeline.label(step)));
      csv.endRow();
      if (step % ROWS_AT_ONCE == 0) {
        csv.drainTo(out);
      }
    }
    csv.drainTo(out);
  }
}
