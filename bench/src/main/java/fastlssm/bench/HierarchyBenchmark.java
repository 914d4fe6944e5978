package fastlssm.bench;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.ExactInference;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.internal.hierarchy.factorial.FactorialInference;
import fastlssm.internal.hierarchy.variational.VariationalInference;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** An E-step of the hierarchical model to 1e-6, for 80 steps with 3 covariates. */
public class HierarchyBenchmark extends Timed {
  private static final int STEPS = 80;
  private static final int D = 3;

  /** The method and the number of series. Exact inference stops at 100. */
  @Param({
    "exact:100",
    "variational:100",
    "factorial:100",
    "variational:1000",
    "factorial:1000",
    "variational:10000",
    "factorial:10000"
  })
  public String problem;

  @Param({"1", "2"})
  public int threads;

  private Inference inference;
  private final TreeParameters[] thetas = {theta(0.7, 1), theta(0.5, -1)};
  private int turn;

  private static TreeParameters theta(double memory, double mean) {
    double[] start = {mean, mean, mean};
    double[] unit = Matrices.identity(D, 1);
    return new TreeParameters(
        List.of(
            new Dynamics(Matrices.identity(D, 0.95), Matrices.scaled(0.05, unit), start, unit),
            new Dynamics(Matrices.identity(D, memory), Matrices.scaled(0.05, unit), start, unit)),
        0.25);
  }

  /** Simulates the data. */
  @Setup
  public void prepare() {
    int series = Integer.parseInt(problem.substring(problem.indexOf(':') + 1));
    Random random = new Random(1);
    double[] top = new double[STEPS * D];
    Arrays.setAll(top, p -> p < D ? 1 : 0.95 * top[p - D] + 0.22 * random.nextGaussian());
    double[] y = new double[series * STEPS];
    double[] x = new double[y.length * D];
    double[] own = new double[D];
    for (int p = 0; p < x.length; p++) {
      double parent = top[p % top.length];
      own[p % D] =
          p % top.length < D
              ? 1 + random.nextGaussian()
              : parent + 0.7 * (own[p % D] - parent) + 0.22 * random.nextGaussian();
      x[p] = random.nextGaussian();
      y[p / D] += own[p % D] * x[p] + (p % D == 0 ? 0.5 * random.nextGaussian() : 0);
    }
    Observations data =
        new Observations(new Tree(new int[][] {{-1}, new int[series]}), STEPS, D, y, x);
    boolean exact = problem.startsWith("exact");
    Planner.Job job =
        new Planner.Job(
            exact ? STEPS : y.length, exact ? (series + 1) * D : D, 0, Planner.UNBOUNDED);
    Plan plan = Planner.plan(Execution.of(Backend.AUTO, threads), job);
    inference =
        exact
            ? new ExactInference(plan, data)
            : problem.startsWith("variational")
                ? new VariationalInference(plan, data)
                : new FactorialInference(plan, data);
  }

  /** Two distant sets of parameters take turns, so that no E-step starts at its answer. */
  @Benchmark
  public TreeStatistics expectation() {
    turn = 1 - turn;
    return inference.expect(thetas[turn], 1e-6);
  }
}
