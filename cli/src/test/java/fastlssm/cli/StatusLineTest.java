package fastlssm.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The status is drawn while a stage lasts, and leaves only the command's own lines behind. */
class StatusLineTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final StatusLine status =
      new StatusLine(new PrintStream(bytes, true, StandardCharsets.UTF_8));

  @Test
  @Timeout(60)
  void aStageIsDrawnUnaskedAndErasedBeforeAnyLine() throws InterruptedException {
    status.show("reading");
    await(" s  reading");
    status.println("a note");
    status.show("writing " + "x".repeat(200));
    await(" s  writing");
    status.end();
    String all = bytes.toString(StandardCharsets.UTF_8);
    assertEquals("a note\n", all.replaceAll("[^\n]*\r\033\\[K", ""));
    for (String drawn : all.split("\r\033\\[K", -1)) {
      assertTrue(drawn.length() < 80, drawn);
    }
  }

  private void await(String text) throws InterruptedException {
    while (!bytes.toString(StandardCharsets.UTF_8).contains(text)) {
      Thread.sleep(10);
    }
  }
}
