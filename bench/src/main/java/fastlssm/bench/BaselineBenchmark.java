package fastlssm.bench;

import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Marginals;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One smoothing pass of a known system on one thread: ours, and two that a user could write. */
public class BaselineBenchmark extends Timed {
  @Param({"2", "4", "8", "10", "16", "32", "64"})
  public int dim;

  @Param({"short", "long"})
  public String chain;

  private KnownSystem system;
  private Plan plan;
  private BandedSolver banded;

  /** Builds the system, and checks that all three find the same means. */
  @Setup
  public void prepare() {
    system = KnownSystem.of(new Workload(dim, Workload.steps(chain, dim)));
    plan = system.workload().plan(Backend.AUTO, 1);
    banded = new BandedSolver(system);
    double[] ours = fastlssm().means();
    for (double[] theirs : List.of(bandedCholesky(), ejmlKalman())) {
      double[] difference = Matrices.plus(ours, -1, theirs);
      if (!(Matrices.dot(difference, difference) <= 1e-16 * Matrices.dot(ours, ours))) {
        throw new IllegalStateException("a baseline disagrees with the smoother");
      }
    }
  }

  /** From the readings to means and covariances. */
  @Benchmark
  public Marginals fastlssm() {
    return system.smooth(plan);
  }

  /** From the band to the means alone, by dpbtrf and dpbtrs. */
  @Benchmark
  public double[] bandedCholesky() {
    return banded.solve();
  }

  /** From the readings to means and covariances. */
  @Benchmark
  public double[] ejmlKalman() {
    return EjmlSmoother.smooth(system);
  }
}
