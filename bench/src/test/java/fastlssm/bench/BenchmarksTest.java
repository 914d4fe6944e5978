package fastlssm.bench;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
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

/** The benchmarks run, and the peer agrees. Nothing here depends on how long they take. */
class BenchmarksTest {
  @Test
  void everyBenchmarkRunsOnce() throws RunnerException {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").matches("amd64|aarch64"),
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
  void jdemetraGivesOurStatesAndOurStepOfEm() {
    JdemetraSide side = new JdemetraSide();
    side.steps = 600;
    side.measure();
    assertEquals(5, side.answers().size());
    side.answers()
        .forEach(
            (name, both) -> {
              double largest = Arrays.stream(both.get(0)).map(Math::abs).max().orElseThrow();
              assertArrayEquals(both.get(0), both.get(1), 1e-7 * largest, name);
            });
  }
}
