package fastlssm.cli.output;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Results replace earlier ones together or not at all, and never replace an input. */
class OutputFolderTest {
  private static final Map<String, String> EARLIER = Map.of("a", "old a", "b", "old b");

  @TempDir Path folder;

  @BeforeEach
  void writeEarlierResults() throws IOException {
    Files.writeString(folder.resolve("a"), "old a");
    Files.writeString(folder.resolve("b"), "old b");
  }

  private OutputFolder open(Path... inputs) throws IOException {
    return OutputFolder.open(folder, List.of("a", "b", "c", "d"), List.of(inputs));
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (var files = Files.newDirectoryStream(folder, Files::isRegularFile)) {
      for (Path file : files) {
        contents.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return contents;
  }

  @Test
  void replacesFilesAndKeepsTheirPermissions() throws IOException {
    var secret = PosixFilePermissions.fromString("rw-------");
    Files.setPosixFilePermissions(folder.resolve("a"), secret);
    try (OutputFolder results = open()) {
      results.write("a", out -> out.write('1'));
      results.write("c", out -> out.write('3'));
      results.commit();
    }
    assertEquals(Map.of("a", "1", "b", "old b", "c", "3"), contents());
    assertEquals(secret, Files.getPosixFilePermissions(folder.resolve("a")));
  }

  @Test
  void aFullDiskLeavesEarlierResults() throws IOException {
    try (OutputFolder results = open()) {
      results.write("a", out -> out.write('1'));
      results.write(
          "b",
          out -> {
            out.write(new byte[200_000]);
            throw new IOException("No space left on device");
          });
      assertTrue(assertThrows(IOException.class, results::commit).toString().contains("No space"));
    }
    assertEquals(EARLIER, contents());
  }

  @Test
  void aFailedRenameUndoesTheOthers() throws IOException {
    try (OutputFolder results = open()) {
      var started = new Semaphore(0);
      for (String name : List.of("a", "c", "d", "b")) {
        results.write(name, out -> started.release());
        started.acquireUninterruptibly();
      }
      Files.createDirectory(folder.resolve("d"));
      assertTrue(assertThrows(IOException.class, results::commit).toString().contains("unchanged"));
    }
    assertEquals(EARLIER, contents());
  }

  @Test
  void closingWithoutACommitLeavesEarlierResults() throws IOException {
    OutputFolder results = open();
    results.write("a", out -> out.write('1'));
    results.close();
    assertThrows(IOException.class, results::commit);
    assertEquals(EARLIER, contents());
  }

  @Test
  void refusesTwoResultsThatALinkMakesOneFile() throws IOException {
    Files.createSymbolicLink(folder.resolve("c"), folder.resolve("b"));
    assertThrows(IllegalArgumentException.class, () -> open().close());
  }

  @Test
  void refusesAnInputUnderAnyName(@TempDir Path elsewhere) throws IOException {
    Path link = Files.createSymbolicLink(elsewhere.resolve("link"), folder.resolve("b"));
    for (Path input : List.of(folder.resolve("./a"), link)) {
      assertThrows(IllegalArgumentException.class, () -> open(input).close());
    }
  }
}
