package fastlssm.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A tree whose benchmarks can be built and run.
 *
 * @param root its top folder
 * @param scratch a folder for logs and results
 */
record Checkout(Path root, Path scratch) {
  /** Unpacks a revision of this tree's repository. */
  Checkout at(String revision) throws IOException, InterruptedException {
    Path copy = Files.createDirectory(scratch.resolve("base"));
    String archive = scratch.resolve("base.tar").toString();
    execute(List.of("git", "archive", "-o", archive, "--end-of-options", revision));
    execute(List.of("tar", "-xf", archive, "-C", copy.toString()));
    if (!Files.exists(copy.resolve("cli/src/main/sh/run.sh"))) {
      throw new IOException(revision + " is too old to compare with");
    }
    Checkout base = new Checkout(copy, scratch);
    base.execute(List.of(copy.resolve("bench/run").toString(), "--help"));
    return base;
  }

  /**
   * Runs one fork of one benchmark, and returns its fastest iteration: noise only ever adds time.
   */
  double time(String benchmark) throws IOException, InterruptedException {
    Path result = scratch.resolve("result.json");
    // Each tree starts under its own launcher, whose JIT flags name that tree's classes.
    String launch = ". cli/src/main/sh/run.sh && run_fastlssm \"$@\"";
    String classPath = "bench/target/fastlssm-bench.jar:bench/target/lib/*";
    List<String> command =
        new ArrayList<>(List.of("bash", "-c", launch, "bash", classPath, "org.openjdk.jmh.Main"));
    command.addAll(
        List.of((benchmark + " -foe true -wi 1 -w 1200ms -i 16 -r 40ms -rf json -rff").split(" ")));
    command.add(result.toString());
    execute(command);
    double fastest = Double.POSITIVE_INFINITY;
    try (JsonParser json = new JsonFactory().createParser(result.toFile())) {
      while (json.nextToken() != null && !"rawData".equals(json.currentName())) {
        // Skips to the times of the iterations.
      }
      while (json.nextToken() != null && json.currentToken() != JsonToken.END_ARRAY) {
        fastest =
            json.currentToken().isNumeric() ? Math.min(fastest, json.getDoubleValue()) : fastest;
      }
    }
    if (!Double.isFinite(fastest)) {
      throw new IOException(benchmark + " gave no result in " + root);
    }
    return fastest;
  }

  private void execute(List<String> command) throws IOException, InterruptedException {
    Path log = scratch.resolve("log");
    Process process =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + Files.readString(log));
    }
  }
}
