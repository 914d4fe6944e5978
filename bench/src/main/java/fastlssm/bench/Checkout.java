package fastlssm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A tree that can be built, and whose jars can run the scenarios.
 *
 * @param root its top folder
 * @param scenarios the jar of the benchmark code, which is the same for every tree
 * @param scratch a folder for logs and results
 */
record Checkout(Path root, Path scenarios, Path scratch) implements Gate.Tree {
  /** Unpacks a revision of this tree's repository. */
  Checkout at(String revision) throws IOException, InterruptedException {
    Path copy = Files.createDirectory(scratch.resolve("base"));
    String archive = scratch.resolve("base.tar").toString();
    execute(List.of("git", "archive", "-o", archive, "--end-of-options", revision));
    execute(List.of("tar", "-xf", archive, "-C", copy.toString()));
    if (!Files.exists(copy.resolve("cli/src/main/sh/run.sh"))) {
      throw new IOException(revision + " is too old to compare with");
    }
    Checkout base = new Checkout(copy, scenarios, scratch);
    base.execute(List.of(copy.resolve("bench/run").toString(), "--help"));
    return base;
  }

  /** Runs the calling tree's benchmark code on this tree's library. */
  @Override
  public Cost run(Scenario scenario) throws IOException, InterruptedException {
    Path result = scratch.resolve("result");
    // Each tree starts under its own launcher, whose JIT flags name that tree's classes.
    String launch = ". cli/src/main/sh/run.sh && run_fastlssm \"$@\"";
    String classPath = scenarios + ":bench/target/lib/*";
    String main = ScenarioFork.class.getName();
    List<String> command =
        List.of("bash", "-c", launch, "bash", classPath, main, scenario.name(), result.toString());
    int status = statusOf(command);
    if (status == ScenarioFork.LACKS_API) {
      throw new Gate.LacksApiException(Files.readString(result));
    }
    check(command, status);
    return Cost.parse(Files.readString(result));
  }

  private void execute(List<String> command) throws IOException, InterruptedException {
    check(command, statusOf(command));
  }

  private int statusOf(List<String> command) throws IOException, InterruptedException {
    return new ProcessBuilder(command)
        .directory(root.toFile())
        .redirectErrorStream(true)
        .redirectOutput(scratch.resolve("log").toFile())
        .start()
        .waitFor();
  }

  private void check(List<String> command, int status) throws IOException {
    if (status != 0) {
      throw new IOException(
          String.join(" ", command) + " failed:\n" + Files.readString(scratch.resolve("log")));
    }
  }
}
