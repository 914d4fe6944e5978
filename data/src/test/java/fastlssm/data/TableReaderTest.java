package fastlssm.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.data.TableReader.DateOrder;
import fastlssm.data.TableReader.Repeats;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableReaderTest {
  private static final TableReader READER = TableReader.withDefaults();

  private static Table read(TableReader reader, String text) throws IOException {
    return reader.read("table", new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  private static String show(Table table) {
    Panel panel = table.panel();
    StringBuilder text = new StringBuilder(panel.names().toString());
    for (int n = 0; n < panel.steps(); n++) {
      text.append(' ').append(panel.timeline().label(n));
      for (int m = 0; m < panel.series(); m++) {
        text.append('=').append(panel.value(n, m));
      }
    }
    return text.toString();
  }

  private static void gives(String expected, TableReader reader, String text) throws IOException {
    assertEquals(expected, show(read(reader, text)));
  }

  @Test
  void eachOptionSettlesItsMatterInACopyOfTheReader() throws IOException {
    String text = "t,a,b\n1,5,7\n2,6,-999\n";
    gives("[b] 5=7.0 6=NaN", READER.withTime("a").withColumns("b"), text);
    gives("[a, b] 1=NaN=7.0 2=6.0=-999.0", READER.withMissing("5").withKeep("-999"), text);
    gives("[a, b] 0=5.5=7.0", READER.withStep("5"), "t,a,b\n0,5,7\n1,6,7\n");
    gives("[a, b] 1=5.0=7.0 2=6.0=NaN", READER, text);
    gives(
        "[07, 08] 1=5.0=6.0",
        READER.withSeries("k").withValue("v"),
        "t,k,u,v\n1,07,1,5\n1,08,2,6\n");
    gives("[a] 1=1.0 2=4.0", READER.withRepeats(Repeats.LAST), "t,a\n1,1\n2,2\n2,4\n");
    gives("[a] 1=1234.0", READER.withDecimal(','), "t;a\n1;1.234\n");
    gives("[a] 1=5.0", READER.withSeparator('!').withHeader(2), "x!y\nt!a\n1!5\n");
    gives("[a] 2024-01-02=1.0", READER.withDateOrder(DateOrder.MDY), "date,a\n01/02/2024,1\n");
    gives("[a] 1=5.0 2=NaN 3=0.5", READER.withMissing("<0,5"), "t;a\n1;5\n2;<0,5\n3;0.5\n");
  }

  @Test
  void readsAFileInACodePage(@TempDir Path folder) throws IOException {
    Charset czech = Charset.forName("windows-1250");
    Path file = Files.writeString(folder.resolve("a.csv"), "t,Plze\u0148\n1,2\n", czech);
    assertEquals(List.of("Plze\u0148"), READER.withEncoding(czech).read(file).panel().names());
  }

  @Test
  void messagesNameMethodsAndNotFlags() throws IOException {
    Map.of(
            "date,a\n01/02/2024,1\n02/02/2024,2\n", "withDateOrder",
            "t,a\n1,{keep}%d\n2,1\n3,2\n", "withMissing('{keep}%d')",
            "t;a\n1;1,234\n2;2,345\n", "withDecimal",
            "t,a\n1,1\n2,1,7\n3,2\n", "withSeparator")
        .forEach(
            (text, advice) -> {
              String said =
                  assertThrows(IllegalArgumentException.class, () -> read(READER, text)).toString();
              assertTrue(said.contains(advice) && !said.contains("--"), said);
            });
    String notes = read(READER, "a,b\n1,-999\n2,5\n3,6\n").notes().toString();
    assertTrue(notes.contains("withKeep(-999)") && notes.contains("withTime"), notes);
    assertFalse(notes.contains("--"), notes);
  }

  @Test
  void theDefaultLocaleChangesNothing() throws IOException {
    String text = "TIME,a\n2024013118,1\n2024013119,NIL\n2024013120,2\n2024013120,4\n";
    TableReader reader = READER.withRepeats(Repeats.MEAN);
    Table expected = read(reader, text);
    assertEquals("2024-01-31 18:00:00", expected.panel().timeline().label(0));
    Locale before = Locale.getDefault();
    try {
      for (String tag : List.of("ar-EG", "fa-IR", "mr-IN", "tr-TR", "th-TH-u-nu-thai", "de-DE")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        Table table = read(reader, text);
        assertEquals(show(expected), show(table), tag);
        assertEquals(expected.notes(), table.notes(), tag);
      }
    } finally {
      Locale.setDefault(before);
    }
  }
}
