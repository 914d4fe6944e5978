package fastlssm.internal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A file is replaced whole or not at all, and its links and permissions stay. */
class AtomicFileTest {
  @TempDir Path folder;

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }

  @Test
  void followsAChainOfRelativeLinksToAFileThatIsNotThereYet() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    Path second = Files.createSymbolicLink(inner.resolve("second"), Path.of("../file"));
    Path first = Files.createSymbolicLink(folder.resolve("first"), Path.of("inner/second"));
    for (char content : "12".toCharArray()) {
      AtomicFile.write(first, out -> out.write(content));
      assertEquals("" + content, Files.readString(folder.resolve("file")));
      assertTrue(Files.isSymbolicLink(first) && Files.isSymbolicLink(second));
    }
  }

  @Test
  void refusesALoopOfLinks() throws IOException {
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));
    assertThrows(IOException.class, () -> AtomicFile.write(loop, out -> out.write('1')));
    assertEquals(List.of(loop), files());
  }

  @Test
  void keepsThePermissionsAndIsPrivateMeanwhile() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    for (String mode : List.of("rw-------", "rw-rw-rw-", "r--r-----")) {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
      AtomicFile.write(file, out -> assertEquals("rw-------", mode(files().get(0))));
      assertEquals(mode, mode(file));
    }
  }

  @Test
  void anInterruptHalfWayLosesNothingAndIsKept() throws IOException {
    Path file = folder.resolve("file");
    try {
      AtomicFile.write(
          file,
          out -> {
            out.write(new byte[100_000]);
            Thread.currentThread().interrupt();
            out.write(new byte[100_000]);
          });
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertEquals(200_000, Files.size(file));
  }

  @Test
  void aFailureLeavesTheEarlierFileAndNoOther() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    AtomicFile.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("No space left on device");
        };
    assertThrows(IOException.class, () -> AtomicFile.write(file, failing));
    assertEquals("old", Files.readString(file));
    assertEquals(List.of(file), files());
  }
}
