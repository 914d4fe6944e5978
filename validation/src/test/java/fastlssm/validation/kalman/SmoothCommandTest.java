package fastlssm.validation.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kalman.LinearSystem;
import fastlssm.validation.Run;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code fastlssm smooth}, from files to files. */
class SmoothCommandTest {
  private static final String SYSTEM =
      "{\"A\":[[1]],\"C\":[[1],[1]],\"Q\":[[1]],\"R\":[[1,0.5],[0.5,1]],\"m0\":[0],\"P0\":[[3]]}";

  private static Run run(Path folder, String system, String backend) throws IOException {
    Path table = Files.writeString(folder.resolve("y.csv"), "time,a,b\n1,4,\n2,,\n3,,\n4,,1\n");
    Path file = Files.writeString(folder.resolve("system.json"), system);
    return Run.of(
        "smooth", table, "--system", file, "--out", folder.resolve("out"), "--backend", backend);
  }

  /** A diffuse level that never moves has the sample variance as its noise. */
  @Test
  void learnsFromADiffuseStart(@TempDir Path folder) throws IOException {
    Path table = Files.writeString(folder.resolve("y.csv"), "time,a\n1,101\n2,\n3,103\n4,108\n");
    Path file =
        Files.writeString(
            folder.resolve("start.json"),
            "{\"A\":[[1]],\"C\":[[1]],\"Q\":[[0]],\"R\":[[1]],\"P0\":\"diffuse\"}");
    Path out = folder.resolve("out");
    assertEquals(
        0, Run.of("smooth", table, "--system", file, "--learn", "R", "--out", out).status());
    LinearSystem learned = LinearSystem.read(out.resolve("system.json"));
    assertEquals(13, learned.observationNoise()[0][0], 0.01);
    assertEquals(1, learned.diffuseStates().length);
    assertTrue(Files.readString(out.resolve("summary.json")).contains("\"aic\""));
    Run.of("smooth", table, "--system", file, "--learn", "H", "--out", out)
        .refused("--learn", "'H'");
  }

  /** With A = 0 the rows are independent, and the answers are short fractions. */
  @ParameterizedTest
  @ValueSource(strings = {"scalar", "vector"})
  void writesItsFiles(String backend, @TempDir Path folder) throws IOException {
    run(folder, SYSTEM.replace("\"A\":[[1]]", "\"A\":[[0]]"), backend).succeeded();
    Path out = folder.resolve("out");
    assertEquals(3, Tables.cells(out.resolve("states.csv"))[0][0], 1e-14);
    assertEquals(Math.sqrt(0.75), Tables.cells(out.resolve("states-sd.csv"))[0][0], 1e-14);
    assertArrayEquals(new double[] {4, 3.5}, Tables.cells(out.resolve("filled.csv"))[0], 1e-14);
    assertArrayEquals(
        new double[] {0, Math.sqrt(4 - 3.5 * 3.5 / 4)},
        Tables.cells(out.resolve("sd.csv"))[0],
        1e-14);
    String summary = Files.readString(out.resolve("summary.json"));
    assertTrue(summary.contains('"' + backend + '"'), summary);
    assertEquals(
        -Math.log(2 * Math.PI) - Math.log(8) / 2 - 2.25,
        Double.parseDouble(summary.replaceAll("(?s).*\"log_likelihood\"\\s*:\\s*([^,]+),.*", "$1")),
        1e-13);
  }

  @Test
  void refusesABadSystem(@TempDir Path folder) throws IOException {
    String[][] cases = {
      {"\"m0\":[0],", "", "'m0' is missing"},
      {"\"m0\"", "\"x0\"", "unknown key 'x0'"},
      {"\"P0\"", "\"Q\"", "'Q' appears twice"},
      {"[[3]]", "[[3,1]]", "row 0 of P0 must have 1"},
      {"[[3]]", "[3]", "P0 must be an array of rows"},
      {"[[3]]", "[[null]]", "P0[0][0] must be a finite number"},
      {"[0.5,1]", "[0.4,1]", "R is not symmetric"},
      {"0.5", "2", "R is not positive semi-definite"},
      {"3]]}", "3", "not valid JSON"},
      {
        "[[1],[1]],\"Q\":[[1]],\"R\":[[1,0.5],[0.5,1]]",
        "[[1]],\"Q\":[[1]],\"R\":[[1]]",
        "2 series [a, b]"
      }
    };
    for (String[] change : cases) {
      run(folder, SYSTEM.replace(change[0], change[1]), "auto").refused("system.json", change[2]);
    }
    run(folder, SYSTEM.replace("[[3]]", "[[0]]"), "vector").refused("vector", "P0 is singular");
  }

  @Test
  void aReadingThatTheSystemRulesOutIsNamedByTimeAndColumn(@TempDir Path folder)
      throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("y.csv"), "day,a,b\n2024-03-01,4,0\n2024-03-02,3,0\n2024-03-03,5,2\n");
    String system =
        SYSTEM.replace("[[1],[1]]", "[[1],[0]]").replace("[[1,0.5],[0.5,1]]", "[[1,0],[0,0]]");
    Path file = Files.writeString(folder.resolve("system.json"), system);
    Run.of("smooth", table, "--system", file, "--out", folder.resolve("out"))
        .refused("at time 2024-03-03", "series 'b'", "must be 0.0, but is 2.0");
  }
}
