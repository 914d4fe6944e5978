package fastlssm.data;

import static fastlssm.data.Packed.noted;
import static fastlssm.data.Packed.read;
import static fastlssm.data.Packed.refused;
import static fastlssm.data.Packed.series;
import static fastlssm.data.Packed.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.data.internal.table.Encodings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Encodings, zip archives and the formats that are refused. */
class BytesTest {
  private static final TableReader READER = TableReader.withDefaults();

  private static String text(String name) {
    return "step," + name + "\n1,0.5\n2,1.5\n3,-2\n";
  }

  private static byte[] table(String name) {
    return text(name).getBytes(UTF_8);
  }

  @ParameterizedTest
  @CsvSource({
    "Shift_JIS, windows-31j, 日射量㎡",
    "cp932, windows-31j, 日射量㎡",
    "sjis, windows-31j, 気温①",
    "Shift_JIS, Shift_JIS, 1〜2月",
    "latin1, ISO-8859-1, débit",
    "latin-1, ISO-8859-1, débit",
    "gbk, GBK, 气温",
    "gb2312, GBK, 氣溫",
    "cp949, x-windows-949, 똠기온",
    "utf-8-sig, UTF-8, débit"
  })
  void anEncodingGoesByTheNameThatPeopleType(String typed, String written, String name)
      throws IOException {
    byte[] bytes = text(name).getBytes(Charset.forName(written));
    assertEquals(
        List.of(name), read(READER.withEncoding(Encodings.named(typed)), bytes).panel().names());
  }

  @Test
  void theAdviceOnEncodingsWorks() throws IOException {
    byte[] bytes = text("průtok ř").getBytes(Charset.forName("windows-1250"));
    noted(read(READER, bytes), "withEncoding names another");
    refused(READER.withEncoding(UTF_8), bytes, "check withEncoding");
    refused(READER.withEncoding(Encodings.named("sjis")), bytes, "line 1: does not fit");
    assertEquals(
        List.of("průtok ř"),
        read(READER.withEncoding(Encodings.named("cp1250")), bytes).panel().names());
  }

  @Test
  void theOneTableOfAnArchiveIsRead() throws IOException {
    byte[] other = table("other");
    byte[] archive =
        zip(
            Map.of(
                "d/flow.txt",
                table("x"),
                "d/README",
                other,
                "__MACOSX/d/._flow.txt",
                other,
                ".DS_Store",
                other,
                "Metadata_Country.csv",
                other,
                "guide.pdf",
                other));
    Table table = read(READER, archive);
    assertEquals(List.of("x"), table.panel().names());
    assertArrayEquals(new double[] {0.5, 1.5, -2}, series(table, 0));
    noted(table, "read 'd/flow.txt'");
  }

  @Test
  void oneOfSeveralTablesMustBeChosen() throws IOException {
    byte[] archive = zip(new TreeMap<>(Map.of("d/a.csv", table("x"), "d/b.csv", table("y"))));
    refused(READER, archive, "holds 'd/a.csv', 'd/b.csv'; choose one with withSheet");
    for (String choice : List.of("d/b.csv", "b.csv", "2")) {
      assertEquals(List.of("y"), read(READER.withSheet(choice), archive).panel().names());
    }
    refused(READER, zip(Map.of()), "holds no table");
    refused(READER, zip(Map.of("inner.zip", archive)), "inside an archive");
    noted(read(READER.withSheet("1"), table("x")), "withSheet has no effect");
  }

  @Test
  void anArchiveIsHeldToItsLimitAndToItsOwnWord() throws IOException {
    byte[] large = zip(Map.of("a.csv", table("x\n" + "1,2\n".repeat(6_000_000))));
    refused(READER, large, "limit of 20 MB");
    refused(READER, listing(large, 24, 1000), "does not match its size");
    byte[] small = zip(Map.of("a.csv", table("x")));
    refused(READER, listing(small, 16, 1), "checksum");
    refused(READER, listing(small, 8, 1), "password");
    refused(READER, Arrays.copyOf(small, small.length - 30), "cut short");
  }

  /** Changes a field of the last entry in the list of contents. */
  private static byte[] listing(byte[] archive, int offset, int value) {
    int entry = new String(archive, ISO_8859_1).lastIndexOf("PK\1\2");
    byte[] changed = archive.clone();
    ByteBuffer.wrap(changed).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + offset, value);
    return changed;
  }

  @Test
  void otherFormatsAreRefusedByName() throws IOException {
    Map<String, String> formats =
        Map.of(
            "PAR1\025\4",
            "read_parquet",
            "CDF\2",
            "NetCDF",
            "\211HDF\r\n",
            "HDF5",
            "\320\317\021\340",
            ".xls workbook");
    for (Map.Entry<String, String> format : formats.entrySet()) {
      byte[] bytes = format.getKey().getBytes(ISO_8859_1);
      refused(READER, bytes, format.getValue());
      refused(READER, zip(Map.of("data", bytes)), format.getValue());
    }
    refused(READER, zip(Map.of("mimetype", table("x"), "content.xml", table("x"))), ".ods");
    byte[] light = "PAR1,PAR2\n1.5,2.5\n0.5,4.5\n".getBytes(UTF_8);
    assertEquals(List.of("PAR1", "PAR2"), read(READER, light).panel().names());
  }
}
