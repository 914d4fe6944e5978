package fastlssm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One JVM of the regression gate. It repeats a fit, and keeps the least cost of each iteration,
 * since noise and cold code only ever add.
 */
public final class ScenarioFork {
  /** The exit status when the tree lacks a class or a method that the scenario needs. */
  static final int LACKS_API = 4;

  private static final int LEAST_FITS = 4;
  private static final double LEAST_SECONDS = 2.5;

  private final Allocation allocation = new Allocation();

  /** By restart and iteration. */
  private final Map<List<Integer>, Cost> least = new HashMap<>();

  /** Takes a {@link Scenario}'s name, and the file for its {@link Cost} or for what is lacking. */
  public static void main(String[] args) throws IOException {
    try {
      Cost cost = new ScenarioFork().measure(Scenario.valueOf(args[0]).prepare());
      Files.writeString(Path.of(args[1]), cost.toString());
    } catch (NoSuchMethodError | NoSuchFieldError | NoClassDefFoundError e) {
      Files.writeString(Path.of(args[1]), String.valueOf(e.getMessage()));
      System.exit(LACKS_API);
    }
  }

  private Cost measure(Scenario.Job job) {
    long end = System.nanoTime() + (long) (LEAST_SECONDS * 1e9);
    Cost cost = fit(job);
    boolean warming = true;
    for (int fits = 1; fits < LEAST_FITS || warming || System.nanoTime() < end; fits++) {
      Cost before = cost;
      cost = fit(job);
      warming = cost.bytes() < 0.95 * before.bytes();
    }
    return cost;
  }

  /** Fits once more, and returns the mean over the iterations of their least costs so far. */
  Cost fit(Scenario.Job job) {
    job.run(
        progress -> {
          Cost cost = new Cost(progress.seconds(), (double) allocation.lap());
          // The first lap of a start also holds its set-up.
          if (progress.iteration() > 1) {
            least.merge(List.of(progress.restart(), progress.iteration()), cost, Cost::least);
          }
        });
    return new Cost(
        least.values().stream().mapToDouble(Cost::seconds).average().orElseThrow(),
        least.values().stream().mapToDouble(Cost::bytes).average().orElseThrow());
  }
}
