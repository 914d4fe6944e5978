package fastlssm.bench;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The benchmarks run, and the gate judges soundly. Nothing here depends on how long they take. */
class BenchmarksTest {
  @Test
  void everyBenchmarkRunsOnce() throws RunnerException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64"),
        "the baselines need the bundled OpenBLAS");
    System.setProperty("jmh.ignoreLock", "true");
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .forks(0)
                    .warmupIterations(0)
                    .measurementIterations(1)
                    .measurementTime(TimeValue.milliseconds(1))
                    .param("dim", "4")
                    .param("chain", "short")
                    .param("threads", "2")
                    .param("problem", "exact:4", "variational:12", "factorial:12")
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run();
    Set<String> ran =
        results.stream().map(r -> r.getPrimaryResult().getLabel()).collect(Collectors.toSet());
    assertTrue(
        ran.containsAll(
            List.of(
                "smoother",
                "products",
                "rotation",
                "iteration",
                "peak",
                "bandedCholesky",
                "ejmlKalman",
                "expectation")),
        ran.toString());
  }

  @Test
  void theGateTellsASlowdownFromNoise() {
    assertTrue(of(1.25, 1.22, 0.95, 1.31, 1.24).slower());
    assertFalse(of(1.0, 1.4, 0.97, 1.02, 1.01).slower());
    assertFalse(of(1.2, 0.8, 1.3, 0.9, 1.15).slower());
    assertTrue(of(1.2, 1.0, 1.15).inDoubt());
    assertFalse(of(1.0, 1.01, 0.98).inDoubt());
  }

  private static Comparison of(double... ratios) {
    Comparison comparison = new Comparison();
    Arrays.stream(ratios).forEach(ratio -> comparison.add(1, ratio));
    return comparison;
  }
}
