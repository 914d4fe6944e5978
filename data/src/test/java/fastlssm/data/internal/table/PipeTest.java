package fastlssm.data.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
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

  /** Counts the rows of two gzip members and a tail, which come in pieces of the given size. */
  private static int rowsWithTail(String tail, int piece) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(zipped("t,a\n1,5\n"));
    bytes.write(zipped("2,6\n"));
    bytes.write(tail.getBytes(UTF_8));
    InputStream pipe =
        new ByteArrayInputStream(bytes.toByteArray()) {
          @Override
          public synchronized int read(byte[] to, int at, int length) {
            return super.read(to, at, Math.min(piece, length));
          }

          @Override
          public synchronized int available() {
            return 0;
          }
        };
    RowReader rows = RowReader.open("pipe", pipe, new ReadOptions());
    int count = 0;
    while (rows.next()) {
      count++;
    }
    return count;
  }

  @Test
  void refusesTextAfterAGzipMemberButNotZeros() throws IOException {
    int end = zipped("t,a\n1,5\n").length + zipped("2,6\n").length;
    for (int piece = 1; piece < 80; piece++) {
      int size = piece;
      assertEquals(2, rowsWithTail("", size));
      assertEquals(2, rowsWithTail("\0".repeat(40), size));
      for (String tail : List.of("3", "3,7\n", "\0".repeat(40) + "3,7\n")) {
        Exception e = assertThrows(IllegalArgumentException.class, () -> rowsWithTail(tail, size));
        assertTrue(e.getMessage().contains("follows byte " + end + " is not gzip"), e.getMessage());
      }
    }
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
