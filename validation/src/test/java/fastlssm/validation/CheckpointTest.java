package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Checkpoint;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.ResidualModel;
import fastlssm.StateSpaceModel;
import fastlssm.cli.Main;
import fastlssm.data.Artificial;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit that is stopped, and goes on from its checkpoint. */
class CheckpointTest {
  private static final Panel PANEL = Artificial.simulate(150, 1);
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"plain, 1, 7", "plain, 3, 12", "plain, 3, 19", "default, 1, 2", "joint, 2, 15"})
  void goesOnToTheSameResult(String kind, int restarts, int stop) throws IOException {
    StateSpaceModel base =
        StateSpaceModel.withLatentDimension(3)
            .withIterations(12)
            .withTolerance(0)
            .withRestarts(restarts);
    StateSpaceModel model =
        kind.equals("plain")
            ? base.plain()
            : kind.equals("joint") ? base.withResidualModel(ResidualModel.JOINT) : base;
    List<Progress> heard = new ArrayList<>();
    List<Checkpoint> saved = new ArrayList<>();
    model
        .withProgress(heard::add)
        .withCancellation(() -> heard.size() >= stop)
        .withCheckpoints(Duration.ofDays(1), saved::add)
        .fit(PANEL);
    assertEquals(List.of(stop), saved.stream().map(Checkpoint::iterations).toList());
    Path file = folder.resolve("checkpoint.json");
    saved.get(0).write(file);

    List<Integer> later = new ArrayList<>();
    Fit resumed =
        model
            .withStart(Checkpoint.read(file))
            .withCheckpoints(Duration.ZERO, next -> later.add(next.iterations()))
            .fit(PANEL);
    assertEquals(stop, later.get(0), "the saved iterations are not run again");
    Fit whole = model.fit(PANEL);
    assertEquals(json(whole), json(resumed));
    assertEquals(
        whole.trace().stream().map(Progress::bound).toList(),
        resumed.trace().stream().map(Progress::bound).toList());
  }

  private static String json(Fit fit) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    fit.model().write(out);
    return out.toString(StandardCharsets.UTF_8);
  }

  @Test
  void anotherFitRefusesIt() {
    StateSpaceModel model = StateSpaceModel.withLatentDimension(3).plain().withIterations(5);
    List<Checkpoint> saved = new ArrayList<>();
    model.withCheckpoints(Duration.ZERO, saved::add).fit(PANEL);
    StateSpaceModel resumed = model.withStart(saved.get(3));
    refused("other data or options", resumed, Artificial.simulate(150, 2));
    refused("other data or options", resumed.withSeed(2), PANEL);
    refused("is at iteration 4", resumed.withIterations(2), PANEL);
  }

  private static void refused(String cause, StateSpaceModel model, Panel panel) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> model.fit(panel)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  @Timeout(300)
  void theCommandSurvivesBeingKilled() throws IOException, InterruptedException {
    Path table = folder.resolve("in.csv");
    Path out = folder.resolve("out");
    Path file = out.resolve("checkpoint.json");
    Run.of("simulate", "artificial", "--out", table);
    Run.of("fit", table, "--plain", "--iterations", 1, "--out", out);
    String earlier = Files.readString(out.resolve("model.json"));
    Random random = new Random(1);
    for (boolean forcibly : new boolean[] {true, true, true, false}) {
      Files.deleteIfExists(file);
      // It saves all the time, so that a kill is likely to fall within a save.
      Process process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Dfastlssm.checkpoint.millis=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Main.class.getName(),
                  "fit",
                  table.toString(),
                  "--plain",
                  "--dim=3",
                  "--no-transpose",
                  "--tolerance",
                  "0",
                  "--iterations",
                  "1000000",
                  "--out",
                  out.toString())
              .redirectError(folder.resolve("log").toFile())
              .start();
      try {
        while (process.isAlive()
            && (!Files.exists(file) || Checkpoint.read(file).iterations() == 0)) {
          Thread.sleep(5);
        }
        Thread.sleep(random.nextInt(100));
      } finally {
        (forcibly ? (Runnable) process::destroyForcibly : (Runnable) process::destroy).run();
      }
      process.waitFor();
      assertTrue(Checkpoint.read(file).iterations() > 0);
      assertEquals(earlier, Files.readString(out.resolve("model.json")));
    }
    assertTrue(Files.readString(folder.resolve("log")).contains("--resume " + file));
    int limit = Checkpoint.read(file).iterations() + 5;
    Path whole = folder.resolve("whole");
    assertEquals(
        0, Run.of("fit", table, "--resume", file, "--iterations", limit, "--out", out).status());
    Run.of(
        "fit",
        table,
        "--plain",
        "--dim",
        3,
        "--tolerance",
        0,
        "--iterations",
        limit,
        "--out",
        whole);
    assertEquals(
        Files.readString(whole.resolve("model.json")), Files.readString(out.resolve("model.json")));
    assertFalse(Files.exists(file));
  }
}
