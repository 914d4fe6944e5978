package fastlssm.validation.online;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.cli.Main;
import fastlssm.online.OnlineFilter;
import fastlssm.validation.Run;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code fastlssm stream}. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamCommandTest {
  @TempDir Path folder;

  private static Run stream(String input, Object... options) {
    List<Object> args = new ArrayList<>(List.of("stream", "-"));
    args.addAll(List.of(options));
    return Run.withInput(input.getBytes(StandardCharsets.UTF_8), args.toArray());
  }

  @Test
  void resumingPrintsTheSameRows() {
    OnlineSystem system = OnlineSystem.simulate(1, 300, 0.2);
    Path state = folder.resolve("state.json");
    List<String> parts = new ArrayList<>();
    for (int[] part : new int[][] {{0, 70}, {70, 280}, {280, 300}}) {
      String out =
          stream(system.csv(part[0], part[1]), "--dim", 3, "--sd", "--state", state)
              .succeeded()
              .out();
      out.lines().skip(parts.isEmpty() ? 0 : 1).forEach(parts::add);
    }
    assertEquals(301, parts.size());
    assertEquals(
        stream(system.csv(0, 300), "--dim", 3, "--sd").succeeded().out().lines().toList(), parts);
  }

  @Test
  void aSpikeIsNamedAndCountsAsAGap() {
    StringBuilder table = new StringBuilder("time,a,b\n");
    for (int n = 1; n <= 40; n++) {
      table.append(n + "," + (n == 30 ? "?" : Math.sin(n)) + "," + Math.cos(n * n) + "\n");
    }
    String spiked = table.toString().replace("?", "850");
    String clean = stream(table.toString().replace("?", ""), "--dim", 1).succeeded().out();
    Path state = folder.resolve("state.json");
    Run run = stream(spiked, "--dim", 1, "--state", state).succeeded();
    assertEquals(clean, run.out());
    assertTrue(run.err().contains("outlier: 'a' at 30 reads 850"), run.err());
    assertNotEquals(clean, stream(spiked, "--dim", 1, "--no-outliers").succeeded().out());
    assertFalse(stream(spiked, "--dim", 1, "--plain").succeeded().err().contains("outlier"));
    stream(spiked, "--dim", 1, "--no-outliers", "--state", state).refused("--no-outliers");
  }

  @Test
  void aPredictionDoesNotSeeItsRow() {
    String out = stream("time,a,b\n1,5,7\n2,6,8\n3,1,1\n", "--dim", 1, "--sd").succeeded().out();
    assertTrue(out.startsWith("time,a,b,a_sd,b_sd\n1,0,0,"), out);
    assertEquals(out, stream("time,a,b\n1,5,7\n2,6,8\n3,90,\n", "--dim", 1, "--sd").out());
  }

  @Test
  void everyRowIsAStep() {
    Run run = stream("time,a\n5,1.5\n5,2.5\n3,\n9,1.5\n", "--dim", 1).succeeded();
    assertEquals(
        List.of("time", "5", "5", "3", "9"), run.out().lines().map(l -> l.split(",")[0]).toList());
    assertTrue(run.err().contains("repeats a time"), run.err());
    Object[] options = {"--dim", 1, "--time", "none", "--state", folder.resolve("state.json")};
    stream("a,b\n1.5,2\n,\n", options).succeeded();
    assertTrue(stream("a,b\n1.5,2\n", options).succeeded().out().startsWith("step,a,b\n3,"));
  }

  @Test
  void savesOnABadRowAndRefusesOtherTables() throws IOException {
    Path state = folder.resolve("state.json");
    stream("time,a,b\n1,5,7\n2,6,8\n3,inf,1\n", "--dim", 1, "--state", state).refused("line 4");
    assertEquals(2, OnlineFilter.read(state).steps());
    String before = Files.readString(state);
    stream("time,a,c\n3,5,7\n", "--dim", 1, "--state", state).refused("series", "[a, b]");
    stream("time,a,b\n3,5,7\n", "--dim", 2, "--state", state).refused("dimension 1");
    stream("time,a,b\n3,5,7\n", "--dim", 1, "--plain", "--state", state).refused("--plain");
    stream("time,a,b\n3,5,7\n", "--dim", 0).refused("dimension");
    stream("time,a,b\n3,5,7\n", "--dim", 1, "--state", folder.resolve("no/state"))
        .refused("--state");
    assertEquals(before, Files.readString(state));
  }

  @Test
  void savesWhenTheOutputCloses() throws IOException {
    Path state = folder.resolve("state.json");
    OutputStream closing =
        new OutputStream() {
          private int lines;

          @Override
          public void write(int b) throws IOException {
            if (b == '\n' && ++lines > 3) {
              throw new IOException("Broken pipe");
            }
          }
        };
    byte[] input = "time,a\n1,5\n2,6\n3,7\n4,8\n".getBytes(StandardCharsets.UTF_8);
    PrintStream err = new PrintStream(new ByteArrayOutputStream(), true, StandardCharsets.UTF_8);
    assertEquals(
        1,
        Main.run(
            new ByteArrayInputStream(input),
            closing,
            err,
            "stream",
            "-",
            "--dim",
            "1",
            "--state",
            state.toString()));
    assertEquals(2, OnlineFilter.read(state).steps());
  }

  @Test
  void answersOnAPipeAndSavesOnASignal() throws IOException, InterruptedException {
    Path state = folder.resolve("state.json");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "stream",
                "-",
                "--dim",
                "1",
                "--state",
                state.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (BufferedReader out = process.inputReader();
        PrintStream in = new PrintStream(process.getOutputStream(), true, StandardCharsets.UTF_8)) {
      in.println("time,a,b");
      for (int n = 1; n <= 5; n++) {
        in.println(n + ",1." + n + ",7");
        if (n == 1) {
          assertEquals("time,a,b", out.readLine());
        }
        assertTrue(out.readLine().startsWith(n + ","));
      }
      // Through the handle: Process.destroy also closes the input, which would end it normally.
      process.toHandle().destroy();
      assertEquals(143, process.waitFor());
    } finally {
      process.destroyForcibly();
    }
    assertEquals(5, OnlineFilter.read(state).steps());
  }
}
