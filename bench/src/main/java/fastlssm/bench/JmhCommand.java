package fastlssm.bench;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Runs benchmarks beside the FMA peak, and prints their time, speed and allocation. */
@Command(
    name = "jmh",
    description = "Runs the benchmarks that JMH's own arguments select; all by default.")
final class JmhCommand implements Callable<Integer> {
  private static final String ROW = "%-16s %-52s %12s %12s %8s %8s %12s%n";

  @Parameters(paramLabel = "ARGUMENT", description = "For example: iteration -p dim=10 -f 3")
  List<String> arguments = new ArrayList<>();

  @Override
  public Integer call() throws CommandLineOptionException, RunnerException {
    CommandLineOptions given = new CommandLineOptions(arguments.toArray(new String[0]));
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .parent(given)
                    .include(given.getIncludes().isEmpty() ? ".*" : "PeakBenchmark")
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .build())
            .run();
    double peak =
        results.stream()
            .filter(r -> name(r.getParams()).equals("peak"))
            .mapToDouble(JmhCommand::gigaflops)
            .max()
            .orElse(Double.NaN);
    System.out.printf(
        ROW,
        "benchmark",
        "parameters",
        "mean µs",
        "fastest µs",
        "GFLOP/s",
        "of peak",
        "bytes/call");
    for (RunResult result : results) {
      BenchmarkParams params = result.getParams();
      double speed = gigaflops(result);
      int cores = Integer.parseInt(Objects.requireNonNullElse(params.getParam("threads"), "1"));
      Result<?> allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
      System.out.printf(
          ROW,
          name(params),
          params.getParamsKeys().stream()
              .map(key -> key + "=" + params.getParam(key))
              .collect(Collectors.joining(" ")),
          figure("%.3f", result.getPrimaryResult().getScore()),
          figure("%.3f", result.getPrimaryResult().getStatistics().getMin()),
          figure("%.1f", speed),
          figure("%.0f%%", 100 * speed / peak / cores),
          figure("%.0f", allocated == null ? Double.NaN : allocated.getScore()));
    }
    return 0;
  }

  private static String figure(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String name(BenchmarkParams params) {
    return params.getBenchmark().substring(params.getBenchmark().lastIndexOf('.') + 1);
  }

  private static double gigaflops(RunResult result) {
    return flops(result.getParams()) / result.getPrimaryResult().getScore() / 1e3;
  }

  /** Counts what the equations need. Padding and the joining of segments earn no credit. */
  private static double flops(BenchmarkParams params) {
    int d = Integer.parseInt(Objects.requireNonNullElse(params.getParam("dim"), "1"));
    int steps = Workload.steps(Objects.requireNonNullElse(params.getParam("chain"), "1"), d);
    double products = 2.0 * steps * Workload.SERIES * d * (d + 3);
    return switch (name(params)) {
      case "peak" -> PeakBenchmark.FLOPS;
      case "products" -> products;
      case "smoother", "iteration" -> products + 9.0 * steps * d * d * (d + 1);
      case "rotation" -> 26.0 * d * d * d;
      default -> Double.NaN;
    };
  }
}
