package fastlssm.bench;

import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.plan.Planner;
import fastlssm.kernels.internal.rotation.RotationObjective;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One evaluation of the rotation's cost and gradient, which takes no time in the steps. */
public class RotationBenchmark extends Timed {
  @Param({"auto", "scalar", "vector", "native"})
  public String backend;

  @Param({"2", "4", "8", "10", "16", "32", "64"})
  public int dim;

  private RotationObjective cost;
  private double[] rotation;
  private double[] gradient;

  /** Takes the terms from a short fit. */
  @Setup
  public void prepare() {
    Backend asked = Backend.valueOf(backend.toUpperCase(Locale.ROOT));
    Workload workload = new Workload(dim, 100);
    States states = new States(workload.plan(Backend.SCALAR, 1), workload.prior, workload);
    Parameters q = workload.warmed(states);
    Arithmetic arithmetic = Planner.forRotation(asked, workload.plan(asked, 1).arithmetic(), dim);
    cost =
        new RotationObjective(arithmetic, dim, Rotation.terms(q, states.smooth(q), workload.prior));
    Random random = new Random(1);
    rotation = Matrices.identity(dim, 1);
    Arrays.setAll(rotation, i -> rotation[i] + 0.1 * random.nextGaussian() / dim);
    gradient = new double[dim * dim];
  }

  /** The cost and the gradient. */
  @Benchmark
  public double rotation() {
    return cost.evaluate(rotation, gradient);
  }
}
