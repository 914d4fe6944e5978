package fastlssm.cli.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a matrix from CSV that has no header. */
public final class MatrixReader {
  private MatrixReader() {}

  /** Returns the rows. */
  public static double[][] read(Path file) {
    List<double[]> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> csv = CsvReader.builder().detectBomHeader(true).ofCsvRecord(file)) {
      for (CsvRecord record : csv) {
        double[] row = new double[record.getFieldCount()];
        for (int j = 0; j < row.length; j++) {
          try {
            row[j] = Double.parseDouble(record.getField(j));
          } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                file
                    + ", line "
                    + record.getStartingLineNumber()
                    + ", column "
                    + (j + 1)
                    + ": '"
                    + record.getField(j)
                    + "' is not a number",
                e);
          }
        }
        rows.add(row);
      }
    } catch (IOException | UncheckedIOException | CsvParseException e) {
      throw new IllegalArgumentException(
          "cannot read " + file + ": " + (e.getCause() == null ? e : e.getCause().getMessage()), e);
    }
    return rows.toArray(new double[0][]);
  }
}
