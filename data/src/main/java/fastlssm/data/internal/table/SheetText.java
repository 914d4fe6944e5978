package fastlssm.data.internal.table;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Enumeration;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;

/** Lays out the rows of a sheet as lines of equally many cells, so that row n is line n. */
final class SheetText {
  private static final int MOST_ROWS = 1 << 20;

  private record Line(int blanksAbove, String text, int cells) {}

  private final ArrayDeque<Line> lines = new ArrayDeque<>();
  private final CellText cells;
  private final ZipArchive archive;
  private final Remarks remarks;
  private int number;
  private int lastFilled;
  private int width;
  private double size;

  SheetText(CellText cells, ZipArchive archive, Remarks remarks) {
    this.cells = cells;
    this.archive = archive;
    this.remarks = remarks;
  }

  void add(Row row) {
    number = Math.max(number + 1, row.getRowNum());
    if (number > MOST_ROWS) {
      throw Workbook.unreadable("it has a row beyond " + MOST_ROWS, remarks);
    }
    StringBuilder text = new StringBuilder();
    int count = 0;
    for (Cell cell : row) {
      String shown = cell == null ? "" : cells.of(cell);
      if (!shown.isEmpty()) {
        text.append("\t".repeat(cell.getColumnIndex() + 1 - Math.max(1, count))).append(shown);
        count = cell.getColumnIndex() + 1;
        // One shared text may stand in any number of cells.
        archive.allow(size + text.length());
      }
    }
    size += Math.max(text.length(), row.getCellCount());
    if (count > 0) {
      lines.add(new Line(number - lastFilled - 1, text.toString(), count));
      lastFilled = number;
      width = Math.max(width, count);
    }
    archive.allow(Math.max(size, (double) width * lastFilled));
  }

  /** Returns the text, and lets go of each line as it is read. */
  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  InputStream bytes() {
    return new BufferedInputStream(
        new SequenceInputStream(
            new Enumeration<InputStream>() {
              @Override
              public boolean hasMoreElements() {
                return !lines.isEmpty();
              }

              @Override
              public InputStream nextElement() {
                Line line = lines.remove();
                String text =
                    "\n".repeat(line.blanksAbove())
                        + line.text()
                        + "\t".repeat(width - line.cells())
                        + "\n";
                return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
              }
            }));
  }
}
