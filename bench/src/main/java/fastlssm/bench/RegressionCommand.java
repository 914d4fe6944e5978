package fastlssm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Puts the work tree through the {@link Gate}, with a revision as its base. */
@Command(
    name = "regress",
    description =
        "Compares the work tree with a revision. Exit status: 0 fine, 1 slower or"
            + " allocates more, 2 could not run.")
final class RegressionCommand implements Callable<Integer> {
  private static final List<Scenario> QUICK =
      List.of(Scenario.RANDOM, Scenario.WIDE, Scenario.SHORT);

  @Parameters(paramLabel = "REVISION", arity = "0..1", description = "The base (default: HEAD).")
  String revision = "HEAD";

  @Option(names = "--quick", description = "Three pairs of forks, not seven, of three scenarios.")
  boolean quick;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "SCENARIO",
      description = "Some of: ${COMPLETION-CANDIDATES}.")
  List<Scenario> only = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("fastlssm-regress");
    try {
      Path root = Path.of(System.getProperty("fastlssm.root", ".")).toAbsolutePath();
      Checkout tree = new Checkout(root, root.resolve("bench/target/fastlssm-bench.jar"), scratch);
      List<Scenario> usual = quick ? QUICK : List.of(Scenario.values());
      Gate gate = new Gate(tree.at(revision), tree, quick ? 3 : 7);
      return gate.passes(only.isEmpty() ? usual : only, System.out) ? 0 : 1;
    } catch (IOException e) {
      System.err.println("error: " + e.getMessage());
      return 2;
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
