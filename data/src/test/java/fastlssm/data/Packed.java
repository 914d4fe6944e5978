package fastlssm.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes zip archives and workbooks, and reads them. */
final class Packed {
  private static final String OFFICE =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Packed() {}

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Makes a workbook from pairs of a sheet's name and its rows. The styles 1 to 6 are a date, a
   * date and time, a time, a number with a unit, a Japanese date and four digits.
   */
  static byte[] workbook(boolean from1904, String... sheets) throws IOException {
    Map<String, byte[]> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (int k = 0; k < sheets.length; k += 2) {
      list.append("<sheet name='" + sheets[k] + "' r:id='s" + k + "'/>");
      links.append("<Relationship Id='s" + k + "' Target='s" + k + ".xml'/>");
      put(
          parts,
          "xl/s" + k + ".xml",
          "<worksheet><sheetData>" + sheets[k + 1] + "</sheetData></worksheet>");
    }
    put(
        parts,
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/styles.xml' ContentType='"
            + OFFICE
            + "styles+xml'/>"
            + "<Override PartName='/xl/texts.xml' ContentType='"
            + OFFICE
            + "sharedStrings+xml'/></Types>");
    put(
        parts,
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + "<workbookPr date1904='"
            + from1904
            + "'/><sheets>"
            + list
            + "</sheets></workbook>");
    put(parts, "xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    put(parts, "xl/texts.xml", "<sst><si><t>flow, \"m3\"\nper s</t></si></sst>");
    put(
        parts,
        "xl/styles.xml",
        """
        <styleSheet><numFmt numFmtId='164' formatCode='[Red]0.0" days"'/>
        <numFmt numFmtId='165' formatCode='0000'/><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/>
        <xf numFmtId='22'/><xf numFmtId='20'/><xf numFmtId='164'/><xf numFmtId='31'/>
        <xf numFmtId='165'/></cellXfs></styleSheet>\
        """);
    return zip(parts);
  }

  private static void put(Map<String, byte[]> parts, String name, String xml) {
    parts.put(name, xml.getBytes(UTF_8));
  }

  /** Makes a row from numbers, texts and the XML of cells. */
  static String row(Object... cells) {
    StringBuilder xml = new StringBuilder("<row>");
    for (Object cell : cells) {
      if (cell instanceof String text) {
        xml.append(
            text.startsWith("<") ? text : "<c t='inlineStr'><is><t>" + text + "</t></is></c>");
      } else {
        xml.append("<c><v>" + cell + "</v></c>");
      }
    }
    return xml + "</row>";
  }

  static String styled(int style, double value) {
    return "<c s='" + style + "'><v>" + value + "</v></c>";
  }

  static Table read(TableReader reader, byte[] bytes) throws IOException {
    return reader.read("file", new ByteArrayInputStream(bytes));
  }

  static double[] series(Table table, int series) {
    return IntStream.range(0, table.panel().steps())
        .mapToDouble(n -> table.panel().value(n, series))
        .toArray();
  }

  static void refused(TableReader reader, byte[] bytes, String words) {
    String message =
        String.valueOf(
            assertThrows(IllegalArgumentException.class, () -> read(reader, bytes)).getMessage());
    assertTrue(message.startsWith("file") && message.contains(words), message);
  }

  static void noted(Table table, String words) {
    assertTrue(
        table.notes().stream().anyMatch(note -> note.text().contains(words)),
        table.notes().toString());
  }
}
