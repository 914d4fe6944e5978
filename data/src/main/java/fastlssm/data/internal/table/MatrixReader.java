package fastlssm.data.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a matrix from CSV that has no header. */
public final class MatrixReader {
  private MatrixReader() {}

  /** Returns the rows. Empty lines are skipped. */
  public static double[][] read(Path file) throws IOException {
    Remarks remarks = new Remarks(file.toString(), /* commandLine= */ true);
    List<double[]> rows = new ArrayList<>();
    try (InputStream in = PanelReader.open(file)) {
      Lines lines = new Lines(in, new ReadOptions(), remarks);
      for (String line = lines.next(); line != null; line = lines.next()) {
        Fields cells = Fields.of(line, lines.sheet ? '\t' : ',');
        double[] row = new double[line.isBlank() ? 0 : cells.count];
        for (int j = 0; j < row.length; j++) {
          try {
            row[j] = Double.parseDouble(cells.text(j));
          } catch (NumberFormatException e) {
            String cell = Remarks.quote(cells.text(j));
            throw remarks.error(
                lines.number(), cell + " in column " + (j + 1) + " is not a number");
          }
        }
        rows.add(row);
      }
    }
    return rows.stream().filter(row -> row.length > 0).toArray(double[][]::new);
  }
}
