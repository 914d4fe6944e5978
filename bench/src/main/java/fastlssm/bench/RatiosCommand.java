package fastlssm.bench;

import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times the back ends' smoothers turn by turn in one JVM. JMH runs one after another, and on a
 * shared machine the drift between them can exceed the difference.
 */
@Command(
    name = "ratios",
    description = "Compares the back ends, and one thread with two, turn by turn.")
final class RatiosCommand implements Runnable {
  private static final int WARM_UP = 4;

  @Option(names = "--dim", description = "The block size (default: 10).")
  int dim = 10;

  @Option(names = "--chain", description = "short, long or a number of steps (default: long).")
  String chain = "long";

  @Option(names = "--rounds", description = "The turns that each takes (default: 15).")
  int rounds = 15;

  private record Entrant(String name, States states) {}

  @Override
  public void run() {
    Workload workload = new Workload(dim, Workload.steps(chain, dim));
    List<Entrant> entrants = new ArrayList<>();
    for (Plan plan :
        List.of(
            workload.plan(Backend.VECTOR, 1),
            workload.plan(Backend.VECTOR, 2),
            workload.plan(Backend.NATIVE, 1),
            workload.plan(Backend.SCALAR, 1))) {
      entrants.add(
          new Entrant(
              plan.arithmetic().description() + ", threads: " + plan.threads(),
              new States(plan, workload.prior, workload)));
    }
    Parameters q = workload.warmed(entrants.get(0).states);
    double[][] times = new double[entrants.size()][rounds];
    for (int round = -WARM_UP; round < rounds; round++) {
      for (int i = 0; i < times.length; i++) {
        // The first pass wakes the workers and refills the caches, as in a running fit.
        entrants.get(i).states.smooth(q);
        long began = System.nanoTime();
        entrants.get(i).states.smooth(q);
        times[i][Math.max(0, round)] = (System.nanoTime() - began) / 1e6;
      }
    }
    for (int i = 0; i < times.length; i++) {
      double[] own = times[i];
      System.out.printf(
          Locale.ROOT,
          "%-42s median %8.2f ms, %5.2f x the first%n",
          entrants.get(i).name,
          median(n -> own[n]),
          median(n -> own[n] / times[0][n]));
    }
  }

  private double median(IntToDoubleFunction value) {
    return IntStream.range(0, rounds).mapToDouble(value).sorted().toArray()[rounds / 2];
  }
}
