package fastlssm.data.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Chooses a sheet of an .xlsx workbook, and hands it on as text with a line for each row. */
final class Workbook {
  /** Sheets are compared by so many of their first rows. */
  private static final int SAMPLE_ROWS = 1000;

  /** A call into fastexcel, which reports a malformed file by any kind of exception. */
  @FunctionalInterface
  private interface Call<T> {
    T get() throws IOException;
  }

  private Workbook() {}

  static Unpacked open(
      ZipArchive archive, @Nullable String wanted, ReadOptions options, Remarks remarks)
      throws IOException {
    WorkbookBounds.check(archive, remarks);
    try (ReadableWorkbook book = guarded(() -> load(archive.bytes), remarks)) {
      Sheet sheet = choose(book.getSheets().toList(), wanted, remarks);
      char decimal = Objects.requireNonNullElse(options.decimal, '.');
      SheetText text =
          new SheetText(new CellText(book.isDate1904(), decimal, remarks), archive, remarks);
      try (Stream<Row> stream = guarded(sheet::openStream, remarks)) {
        Iterator<Row> rows = stream.iterator();
        while (guarded(rows::hasNext, remarks)) {
          text.add(rows.next());
        }
      }
      return new Unpacked(text.bytes(), true);
    }
  }

  private static ReadableWorkbook load(byte[] bytes) throws IOException {
    try {
      return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, false));
    } catch (ExcelReaderException e) {
      // A workbook need not have styles, but fastexcel then fails when asked for the formats.
      if (!"null not found".equals(e.getMessage())) {
        throw e;
      }
      return new ReadableWorkbook(new ByteArrayInputStream(bytes));
    }
  }

  private static <T> T guarded(Call<T> call, Remarks remarks) {
    try {
      return call.get();
    } catch (IOException | RuntimeException e) {
      IllegalArgumentException error = unreadable("a part is missing or malformed", remarks);
      error.initCause(e);
      throw error;
    }
  }

  static IllegalArgumentException unreadable(String cause, Remarks remarks) {
    return remarks.error(
        "cannot be read as a workbook, since " + cause + "; save it anew as .xlsx or CSV");
  }

  /** Returns the index for a position from 1 among so many things, or -1 if the text is none. */
  static int position(@Nullable String text, int count) {
    int position = text != null && text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    return position <= count ? position - 1 : -1;
  }

  private static Sheet choose(List<Sheet> sheets, @Nullable String wanted, Remarks remarks) {
    if (sheets.isEmpty()) {
      throw unreadable("it has no sheet", remarks);
    }
    if (wanted == null) {
      return sheets.size() == 1 ? sheets.get(0) : firstTable(sheets, remarks);
    }
    for (Sheet sheet : sheets) {
      if (name(sheet).strip().equalsIgnoreCase(wanted.strip())) {
        return sheet;
      }
    }
    int index = position(wanted, sheets.size());
    if (index < 0) {
      throw remarks.errorf(
          "has no sheet %s; {sheet} is one of %s, or its position from 1",
          Remarks.quote(wanted), names(sheets));
    }
    return sheets.get(index);
  }

  /** Passes over hidden sheets, and over covers and notes, which hold few numbers. */
  private static Sheet firstTable(List<Sheet> sheets, Remarks remarks) {
    long[] values = sheets.stream().mapToLong(s -> guarded(() -> values(s), remarks)).toArray();
    long most = Arrays.stream(values).max().orElseThrow();
    List<Sheet> tables =
        IntStream.range(0, values.length)
            .filter(k -> 10 * values[k] >= most)
            .mapToObj(sheets::get)
            .toList();
    List<Sheet> others = new ArrayList<>(sheets);
    others.remove(tables.get(0));
    remarks.once(
        "sheet",
        tables.size() > 1,
        remarks.format(
            "read the sheet %s; {sheet} chooses another: %s",
            Remarks.quote(name(tables.get(0))), names(others)));
    return tables.get(0);
  }

  private static long values(Sheet sheet) throws IOException {
    if (sheet.getVisibility() != SheetVisibility.VISIBLE) {
      return 0;
    }
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.limit(SAMPLE_ROWS)
          .flatMap(Row::stream)
          .filter(cell -> cell != null && Layout.value(cell.getText()))
          .count();
    }
  }

  private static String name(Sheet sheet) {
    return Objects.toString(sheet.getName(), "");
  }

  private static String names(List<Sheet> sheets) {
    return Remarks.list(sheets.stream().map(Workbook::name).toList());
  }
}
