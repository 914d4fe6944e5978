package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags that settle a layout, spelled as the notes advise them. */
class LayoutOptionsTest {
  @Test
  void skipAndTransposeAreFollowed(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), "land,code,2001,2002\nA,XA,1,5\nB,XB,7,3\nC,XC,9,9\n");
    String notes = Run.of("read", file).succeeded().err();
    assertTrue(notes.contains("--no-transpose") && notes.contains("--transpose with"), notes);
    assertEquals(
        List.of("time,XA", "2001,1", "2002,5"),
        Run.of("read", "--transpose", file, "--series", "code", "--skip", "3,4")
            .out()
            .lines()
            .toList());
    assertEquals(
        List.of("step,2001,2002", "1,1,5", "2,7,3"),
        Run.of("read", file, "--no-transpose", "--skip=4").out().lines().toList());
  }
}
