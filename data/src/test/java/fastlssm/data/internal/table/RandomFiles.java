package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes rows of cells with a random separator, decimal mark, encoding and container. */
final class RandomFiles {
  private static final String NUMBER = "-?(0|[1-9]\\d*)(\\.\\d+)?";
  private static final String SCHEMAS = "http://schemas.openxmlformats.org/";

  private RandomFiles() {}

  static String text(List<List<String>> rows, Random random) {
    String separator = List.of(",", ";", "\t").get(random.nextInt(3));
    boolean comma = separator.equals(";") && random.nextBoolean();
    String quote = random.nextInt(4) == 0 ? "\"" : "";
    String end = random.nextBoolean() ? "\n" : "\r\n";
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      // Annotations are comments, which are never quoted.
      String mark = row.get(0).matches("#\\w+") || row.size() == 1 ? "" : quote;
      text.append(
          row.stream()
              .map(cell -> comma && cell.matches(NUMBER + "\\D*") ? cell.replace('.', ',') : cell)
              .map(cell -> mark + cell + mark)
              .collect(joining(separator, "", end)));
    }
    return text.toString();
  }

  static byte[] pack(String text, Random random) throws IOException {
    byte[] bytes =
        switch (random.nextInt(4)) {
          case 0 -> text.getBytes(UTF_16);
          case 1 -> ("\ufeff" + text).getBytes(UTF_8);
          default -> text.getBytes(UTF_8);
        };
    return switch (random.nextInt(4)) {
      case 0 -> gzip(bytes);
      case 1 -> zip(Map.of("export.csv", bytes));
      default -> bytes;
    };
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
    return packed.toByteArray();
  }

  static byte[] workbook(List<List<String>> rows) throws IOException {
    StringBuilder sheet = new StringBuilder("<worksheet><sheetData>");
    for (int i = 0; i < rows.size(); i++) {
      sheet.append("<row r='").append(i + 1).append("'>");
      for (int j = 0; j < rows.get(i).size(); j++) {
        String cell = rows.get(i).get(j);
        String column = (j < 26 ? "" : "" + (char) ('A' + j / 26 - 1)) + (char) ('A' + j % 26);
        String content =
            cell.matches(NUMBER)
                ? "><v>" + cell + "</v>"
                : " t='inlineStr'><is><t>" + cell + "</t></is>";
        sheet.append(cell.isEmpty() ? "" : "<c r='" + column + (i + 1) + "'" + content + "</c>");
      }
      sheet.append("</row>");
    }
    String type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";
    String links = SCHEMAS + "officeDocument/2006/relationships";
    return zip(
        Map.of(
            "[Content_Types].xml",
            ("<Types><Override PartName='/xl/workbook.xml' ContentType='" + type + "'/></Types>")
                .getBytes(UTF_8),
            "xl/workbook.xml",
            ("<workbook xmlns:r='"
                    + links
                    + "'><sheets><sheet name='Data' sheetId='1' r:id='a'/>"
                    + "</sheets></workbook>")
                .getBytes(UTF_8),
            "xl/_rels/workbook.xml.rels",
            ("<Relationships><Relationship Id='a' Type='"
                    + links
                    + "/worksheet'"
                    + " Target='worksheets/sheet1.xml'/></Relationships>")
                .getBytes(UTF_8),
            "xl/worksheets/sheet1.xml",
            (sheet + "</sheetData></worksheet>").getBytes(UTF_8)));
  }
}
