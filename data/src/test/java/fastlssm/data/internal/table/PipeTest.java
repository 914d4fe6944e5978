package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Input that comes in parts, with nothing available in between. */
class PipeTest {
  private static byte[] zipped(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(bytes)) {
      zip.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void readsAGzipMemberThatComesLate() throws IOException {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(zipped("t,a\n1,5\n")),
            new ByteArrayInputStream(zipped("2,6\n")));
    RowReader rows = RowReader.open("pipe", pipe, new ReadOptions());
    assertTrue(rows.next() && rows.next());
    assertEquals(6, rows.number(1));
    assertFalse(rows.next());
  }

  @Test
  void givesARowWithoutWaitingForTheNext() throws IOException {
    String text = "t,a,b\n1,2.5,\n";
    for (byte[] bytes : List.of(text.getBytes(UTF_8), zipped(text))) {
      InputStream pipe =
          new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] to, int at, int length) {
              assertTrue(available() > 0, "this read would block");
              return super.read(to, at, length);
            }
          };
      RowReader rows = RowReader.live("pipe", pipe, new ReadOptions());
      assertTrue(rows.next());
      assertEquals(
          List.of(2, "1", 2.5, Double.NaN),
          List.of(rows.line(), rows.time(), rows.number(1), rows.number(2)));
    }
  }
}
