package fastlssm.cli.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import fastlssm.Panel;
import fastlssm.Timeline;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;

/** Reads clean wide CSV: a header, regular times in the first column, and empty cells for gaps. */
public final class TableReader {
  private TableReader() {}

  /** Reads a file. */
  public static Table read(Path file) {
    List<String> header = List.of();
    List<String> times = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(file)) {
      for (CsvRecord record : csv) {
        if (header.isEmpty()) {
          header = record.getFields();
        } else {
          times.add(record.getField(0));
          rows.add(row(file, header, record));
        }
      }
    } catch (IOException | CsvParseException e) {
      throw new IllegalArgumentException("cannot read " + file + ": " + e, e);
    }
    if (rows.isEmpty()) {
      throw new IllegalArgumentException(file + " has no rows of data");
    }
    Panel panel = Panel.of(rows.size(), header.subList(1, header.size()), (n, m) -> rows.get(n)[m]);
    return new Table(header.get(0), panel.withTimeline(timeline(file, times)));
  }

  private static double[] row(Path file, List<String> header, CsvRecord record) {
    double[] row = new double[header.size() - 1];
    for (int m = 0; m < row.length; m++) {
      String text = record.getField(m + 1);
      try {
        row[m] = text.isEmpty() ? Double.NaN : JavaDoubleParser.parseDouble(text);
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException(
            file
                + ", line "
                + record.getStartingLineNumber()
                + ", column '"
                + header.get(m + 1)
                + "': '"
                + text
                + "' is not a number",
            e);
      }
    }
    return row;
  }

  private static Timeline timeline(Path file, List<String> times) {
    String first = times.get(0);
    String second = times.get(Math.min(1, times.size() - 1));
    Timeline timeline;
    if (first.matches("\\d{4}-\\d\\d-\\d\\d.*")) {
      Duration step =
          times.size() > 1 ? Duration.between(time(first), time(second)) : Duration.ofDays(1);
      timeline = new Timeline.Clock(time(first), step);
    } else {
      BigDecimal start = new BigDecimal(first);
      timeline =
          new Timeline.Numbers(
              start, times.size() > 1 ? new BigDecimal(second).subtract(start) : BigDecimal.ONE);
    }
    for (int n = 0; n < times.size(); n++) {
      if (!timeline.label(n).equals(times.get(n))) {
        throw new IllegalArgumentException(
            file + ", line " + (n + 2) + ": expected the time " + timeline.label(n));
      }
    }
    return timeline;
  }

  private static LocalDateTime time(String text) {
    return LocalDateTime.parse(text.length() == 10 ? text + "T00:00" : text.replace(' ', 'T'));
  }
}
