package fastlssm.data;

import static fastlssm.data.Packed.noted;
import static fastlssm.data.Packed.read;
import static fastlssm.data.Packed.refused;
import static fastlssm.data.Packed.row;
import static fastlssm.data.Packed.series;
import static fastlssm.data.Packed.styled;
import static fastlssm.data.Packed.workbook;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sheets, their cells and their limits. Day 45,292 of the 1900 system is 1 January 2024. */
class WorkbookTest {
  private static final TableReader READER = TableReader.withDefaults();

  private static String rows(IntFunction<String> row) {
    return IntStream.range(0, 4).mapToObj(row).collect(Collectors.joining());
  }

  private static String days(String name, int style, int first) {
    return row("when", name) + rows(n -> row(styled(style, first + n), n + 0.5));
  }

  private static void spans(String span, boolean from1904, String rows) throws IOException {
    noted(read(READER, workbook(from1904, "a", rows)), "1 series, 4 steps of " + span);
  }

  @Test
  void datesCountFrom1900Or1904() throws IOException {
    spans("1d from 2024-01-01", false, days("x", 1, 45_292));
    spans("1d from 2024-01-01", false, days("x", 5, 45_292));
    spans("1d from 2024-01-01", true, days("x", 1, 45_292 - 1462));
    spans("1d from 1900-01-01", false, days("x", 1, 1));
    spans("1d from 1899-07-01", false, days("x", 1, -182));
    refused(READER, workbook(false, "a", row("<c t='d'><v>2024-01-01</v></c>")), "Strict");
  }

  @Test
  void timesOfDayAreKeptAndLoseTheirDrift() throws IOException {
    String head = row("when", "x");
    spans(
        "1h from 2024-01-01",
        false,
        head + rows(n -> row(styled(2, 45_292 + n * 0.04166664), n + 0.5)));
    spans(
        "6h from 2024-01-01", false, head + rows(n -> row(styled(1, 45_292 + n * 0.25), n + 0.5)));
    spans(
        "6h from 2024-01-01",
        false,
        row("date", "time", "x")
            + rows(n -> row(styled(1, 45_292), styled(3, (n + 1) * 0.25), n + 0.5)));
  }

  @Test
  void numbersAreExactWhateverTheirFormatAndTheDecimalMark() throws IOException {
    byte[] book =
        workbook(
            false,
            "a",
            row("step", "<c t='s'><v>0</v></c>", "y")
                + rows(n -> row(n, styled(4, 1.125 + n), 1e-12 / 3 * n)));
    for (TableReader reader : List.of(READER, READER.withDecimal(','), READER.withSeparator(';'))) {
      Table table = read(reader, book);
      assertEquals(List.of("flow, \"m3\" per s", "y"), table.panel().names());
      assertArrayEquals(new double[] {1.125, 2.125, 3.125, 4.125}, series(table, 0));
      assertEquals(1e-12 / 3, table.panel().value(1, 1));
    }
  }

  @Test
  void formulasGiveTheirSavedValues() throws IOException {
    List<String> cells =
        List.of(
            "<c><f>1+1</f><v>2</v></c>",
            "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>",
            "<c><f>A1</f><v/></c>",
            "<c t='str'><f>A1</f><v>7.5</v></c>");
    Table table =
        read(READER, workbook(false, "a", row("step", "x") + rows(n -> row(n, cells.get(n)))));
    assertArrayEquals(new double[] {2, Double.NaN, Double.NaN, 7.5}, series(table, 0));
    noted(table, "errors are gaps, first B3");
    noted(table, "without a saved value are gaps, first B4");
  }

  @Test
  void leadingZerosOfAFormatStay() throws IOException {
    String head = row("step", "site", "value");
    byte[] book = workbook(false, "a", head + rows(n -> row(n / 2, styled(6, 7 + n % 2), n + 0.5)));
    assertEquals(List.of("0007", "0008"), read(READER.withSeries("site"), book).panel().names());
  }

  @Test
  void aLineIsARow() throws IOException {
    byte[] book =
        workbook(
            false, "a", row("A title") + days("x", 1, 45_292).replaceFirst("<row>", "<row r='5'>"));
    noted(read(READER, book), "the header is line 5");
    assertEquals(List.of("x"), read(READER.withHeader(5), book).panel().names());
  }

  @Test
  void theFirstSheetWithATableIsReadUnlessAnotherIsChosen() throws IOException {
    byte[] book =
        workbook(
            false, "Notes", row("About"), "Data", days("x", 1, 45_292), "1", days("y", 1, 45_292));
    noted(read(READER, book), "read the sheet 'Data'; withSheet chooses another: 'Notes', '1'");
    for (Map.Entry<String, String> choice :
        Map.of("data", "x", "2", "x", "1", "y", "3", "y").entrySet()) {
      assertEquals(
          List.of(choice.getValue()),
          read(READER.withSheet(choice.getKey()), book).panel().names());
    }
    refused(READER.withSheet("4"), book, "withSheet is one of 'Notes', 'Data', '1'");
    byte[] zipped = Packed.zip(Map.of("book.xlsx", book));
    assertEquals(List.of("y"), read(READER.withSheet("3"), zipped).panel().names());
  }

  @Test
  void aSmallFileCannotAskForMuchMemory() throws IOException {
    refused(READER, workbook(false, "a", row("<c t='s'><v>2000000000</v></c>")), "a text that it");
    refused(READER, workbook(false, "a", row("<c r='ZZZZZZ1'><v>1</v></c>")), "not the address");
    refused(READER, workbook(false, "a", "<row r='2000000000'/>"), "a row beyond");
    String far = "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>";
    refused(READER, workbook(false, "a", far), "limit of 20 MB");
    refused(READER, workbook(false, "a", " ".repeat(21_000_000)), "limit of 20 MB");
  }
}
