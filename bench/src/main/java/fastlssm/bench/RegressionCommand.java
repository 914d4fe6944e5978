package fastlssm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Times the work tree and a revision in alternating forks, so that drift hits both alike. */
@Command(
    name = "regress",
    description =
        "Compares the work tree with a revision. Exit status: 0 fine, 1 slower, 2 could not run.")
final class RegressionCommand implements Callable<Integer> {
  private static final List<String> QUICK =
      List.of(
          chain("iteration", "vector", 10, 20_000, 2),
          chain("smoother", "vector", 10, 10_000, 1),
          "RotationBenchmark -p backend=vector -p dim=10");

  private static final List<String> FURTHER =
      List.of(
          chain("products", "vector", 10, 10_000, 1),
          chain("smoother", "vector", 4, 20_000, 1),
          chain("smoother", "scalar", 10, 2000, 1),
          chain("smoother", "native", 32, 1000, 1),
          chain("iteration", "auto", 8, 400, 1));

  @Parameters(paramLabel = "REVISION", arity = "0..1", description = "The base (default: HEAD).")
  String revision = "HEAD";

  @Option(names = "--quick", description = "Only the main SIMD benchmarks, in under three minutes.")
  boolean quick;

  private static String chain(String name, String backend, int dim, int steps, int threads) {
    return "ChainBenchmark.%s -p backend=%s -p dim=%s -p chain=%s -p threads=%s"
        .formatted(name, backend, dim, steps, threads);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("fastlssm-regress");
    try {
      Checkout tree = new Checkout(Path.of(System.getProperty("fastlssm.root", ".")), scratch);
      Checkout base = tree.at(revision);
      boolean slower = false;
      for (String benchmark :
          quick ? QUICK : Stream.concat(QUICK.stream(), FURTHER.stream()).toList()) {
        Comparison comparison = compare(base, tree, benchmark);
        System.out.printf(
            "%-6s %s  %s%n", comparison.slower() ? "SLOWER" : "ok", comparison, benchmark);
        slower |= comparison.slower();
      }
      return slower ? 1 : 0;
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

  private Comparison compare(Checkout base, Checkout tree, String benchmark)
      throws IOException, InterruptedException {
    Comparison comparison = new Comparison();
    int least = quick ? 3 : 7;
    while (comparison.pairs() < least || (comparison.inDoubt() && comparison.pairs() < 2 * least)) {
      if (comparison.pairs() % 2 == 0) {
        comparison.add(base.time(benchmark), tree.time(benchmark));
      } else {
        double first = tree.time(benchmark);
        comparison.add(base.time(benchmark), first);
      }
    }
    return comparison;
  }
}
