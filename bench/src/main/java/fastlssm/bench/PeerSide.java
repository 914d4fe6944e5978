package fastlssm.bench;

import fastlssm.internal.Gamma;
import fastlssm.internal.json.Json;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Marginals;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Our answers and times on the weather workload, as JSON for {@code peers/compare.py}. */
@Command(name = "peer-side", hidden = true)
final class PeerSide implements Callable<Integer> {
  private static final int D = 10;
  private static final int SAMPLE_EVERY = 97;

  @Option(names = "--steps")
  int steps;

  @Override
  public Integer call() throws IOException {
    Workload workload = new Workload(D, steps);
    Plan plan = workload.plan(Backend.AUTO, 2);
    States states = new States(plan, workload.prior, workload);
    Map<String, Object> out = new LinkedHashMap<>();
    out.put("java", Runtime.version().feature());
    out.put("backend", plan.arithmetic().description());
    out.put("start", loadings(workload.start));
    Iteration first =
        Iteration.after(states.smooth(workload.start), workload.start, workload.prior, null);
    Iteration second =
        Iteration.after(
            states.smooth(first.parameters()), first.parameters(), workload.prior, null);
    out.put("bounds", List.of(first.bound(), second.bound()));

    Arithmetic rotator = Planner.forRotation(Backend.AUTO, plan.arithmetic(), D);
    Parameters[] q = {workload.start};
    Runnable iteration =
        () ->
            q[0] = Iteration.after(states.smooth(q[0]), q[0], workload.prior, rotator).parameters();
    out.put("iteration", median(iteration));

    KnownSystem system = KnownSystem.of(workload);
    out.put("pass", median(() -> system.smooth(plan)));
    out.put("A", system.parameters().dynamics().mean());
    out.put("C", loadings(system.parameters()));
    out.put("tau", system.parameters().noise().stream().map(Gamma::mean).toList());
    Marginals marginals = system.smooth(plan);
    List<Integer> sampled =
        IntStream.iterate(0, n -> n < steps, n -> n + SAMPLE_EVERY).boxed().toList();
    out.put("sampled", sampled);
    out.put("means", sampled.stream().map(n -> marginals.mean(n + 1)).toList());
    out.put("covariances", sampled.stream().map(n -> marginals.covariance(n + 1)).toList());
    Json.write(System.out, out);
    return 0;
  }

  /** Returns the median seconds of 31 runs, after 20 that warm up. */
  private static double median(Runnable work) {
    double[] seconds = new double[51];
    for (int i = 0; i < seconds.length; i++) {
      // Where only large arrays are allocated, G1 may not collect, and the time is page faults.
      System.gc();
      long began = System.nanoTime();
      work.run();
      seconds[i] = (System.nanoTime() - began) / 1e9;
    }
    Arrays.sort(seconds, 20, seconds.length);
    return seconds[35];
  }

  private static List<double[]> loadings(Parameters q) {
    return q.loadings().stream().map(row -> row.mean()).toList();
  }
}
