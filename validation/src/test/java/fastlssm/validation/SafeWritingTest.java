package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import fastlssm.StateSpaceModel;
import fastlssm.cli.Main;
import fastlssm.data.Artificial;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is saved through a link to a private file arrives whole, with link and mode kept. */
class SafeWritingTest {
  private static final String PRIVATE = "rw-------";

  @TempDir Path folder;
  private Path file;
  private Path link;

  @BeforeEach
  void makeLink() throws IOException {
    file = folder.resolve("file");
    link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());
  }

  private void makePrivate() throws IOException {
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(PRIVATE));
  }

  private void assertHolds(String content) throws IOException {
    assertEquals(content, Files.readString(file));
    assertTrue(Files.isSymbolicLink(link));
    assertEquals(PRIVATE, PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }

  @Test
  void aModelFromAnInterruptedThread() throws IOException {
    FittedModel model =
        StateSpaceModel.withLatentDimension(2)
            .withIterations(2)
            .fit(Artificial.simulate(60, 1))
            .model();
    Files.writeString(file, "old");
    makePrivate();
    Thread.currentThread().interrupt();
    try {
      model.write(link);
    } finally {
      assertTrue(Thread.interrupted());
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    model.write(whole);
    assertHolds(whole.toString(StandardCharsets.UTF_8));
  }

  @Test
  void theStateOfAStream() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.csv"), "t,a,b\n1,1,2\n2,3,1\n3,2,5\n");
    Path direct = folder.resolve("direct");
    for (int run = 0; run < 2; run++) {
      Run.of("stream", rows, "--dim", 2, "--state", direct).succeeded();
      Run.of("stream", rows, "--dim", 2, "--state", link).succeeded();
      if (run == 0) {
        makePrivate();
      }
    }
    assertHolds(Files.readString(direct));
  }

  @Test
  void aSimulatedTableAlsoWhenTheLinkLeadsToStandardOutput() throws Exception {
    Files.writeString(file, "old");
    makePrivate();
    Path direct = folder.resolve("direct");
    Run.of("simulate", "artificial", "--out", direct).succeeded();
    Run.of("simulate", "artificial", "--out", link).succeeded();
    String table = Files.readString(direct);
    assertHolds(table);

    Path stream = Files.createSymbolicLink(folder.resolve("stream"), Path.of("/dev/fd/1"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "simulate",
                "artificial",
                "--out",
                stream.toString())
            .redirectOutput(Redirect.appendTo(file.toFile()))
            .redirectError(Redirect.DISCARD)
            .start();
    assertEquals(0, process.waitFor());
    assertTrue(Files.isSymbolicLink(stream));
    assertHolds(table + table);
  }
}
