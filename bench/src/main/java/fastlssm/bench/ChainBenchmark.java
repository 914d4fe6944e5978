package fastlssm.bench;

import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.SeriesLoop;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Locale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The work of a fit that grows with the number of steps. */
public class ChainBenchmark extends Timed {
  @Param({"auto", "scalar", "vector", "native"})
  public String backend;

  @Param({"2", "4", "8", "10", "16", "32", "64"})
  public int dim;

  @Param({"short", "long"})
  public String chain;

  @Param({"1", "2"})
  public int threads;

  private Workload workload;
  private Plan plan;
  private Arithmetic rotator;
  private States states;
  private Parameters parameters;

  /** Repacks the readings, and warms the parameters. */
  @Setup
  public void prepare() {
    Backend asked = Backend.valueOf(backend.toUpperCase(Locale.ROOT));
    workload = new Workload(dim, Workload.steps(chain, dim));
    plan = workload.plan(asked, threads);
    rotator = Planner.forRotation(asked, plan.arithmetic(), dim);
    states = new States(plan, workload.prior, workload);
    parameters = workload.warmed(states);
  }

  /** The smoother, fused with the moment products. */
  @Benchmark
  public Moments smoother() {
    return states.smooth(parameters);
  }

  /** The smoother, the updates, the rotation and the bound. */
  @Benchmark
  public Iteration iteration() {
    return Iteration.after(
        states.smooth(parameters), parameters, workload.prior, rotator, new SeriesLoop(plan));
  }

  /** The two masked products alone. */
  @Benchmark
  public void products() {
    states.smoother().runProducts();
  }
}
