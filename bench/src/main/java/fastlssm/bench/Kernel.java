package fastlssm.bench;

import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.rotation.RotationObjective;
import fastlssm.kernels.internal.series.LaneAutoregression;
import fastlssm.kernels.internal.series.Regressors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * A pass over some steps, through the callers that a fit uses. On the fast path it allocates the
 * same whatever their number, whereas boxed vectors grow with it.
 *
 * @param name what it is called in reports
 * @param brief the pass over {@link #STEPS} steps
 * @param doubled the pass over twice as many
 */
record Kernel(String name, Runnable brief, Runnable doubled) {
  /** Enough for both passes to take the same shortcuts. */
  static final int STEPS = 4096;

  /** Boxing one vector for every 32 steps would exceed this. */
  static final long SLACK = 4096;

  /** Prepares both passes. */
  static Kernel of(String name, IntFunction<Runnable> pass) {
    return new Kernel(name, pass.apply(STEPS), pass.apply(2 * STEPS));
  }

  /** Returns passes that together use every operation of a back end, and every size of tile. */
  static List<Kernel> all(Plan plan) {
    return List.of(
        of("products", steps -> products(plan, steps)),
        of("smoother, D = 10", steps -> smoother(plan, steps, 10, Missing.AT_RANDOM, 0)),
        of("smoother, D = 3", steps -> smoother(plan, steps, 3, Missing.AT_RANDOM, 0)),
        of("smoother, D = 4", steps -> smoother(plan, steps, 4, Missing.AT_RANDOM, 0)),
        of("smoother, D = 7", steps -> smoother(plan, steps, 7, Missing.AT_RANDOM, 0)),
        of("smoother, complete", steps -> smoother(plan, steps, 10, Missing.NONE, 0)),
        of("smoother, outages", steps -> smoother(plan, steps, 10, Missing.IN_OUTAGES, 0)),
        of("smoother, joint", steps -> smoother(plan, steps, 10, Missing.AT_RANDOM, 0.5)),
        of("paired, D = 10", steps -> paired(plan, steps, 10)),
        of("paired, D = 7", steps -> paired(plan, steps, 7)),
        of("combinations", steps -> combinations(plan, steps)),
        of("mirror", steps -> mirror(plan, steps)),
        of("drifts", steps -> drifts(plan, steps)),
        of("autoregression", steps -> autoregression(plan, steps)),
        of("rotation", steps -> rotation(plan, steps / 16)));
  }

  /** Runs both passes, and returns by how many bytes they differ. */
  long growth(Allocation allocation) {
    return Math.abs(allocation.of(doubled) - allocation.of(brief));
  }

  private static Runnable products(Plan plan, int steps) {
    Workload workload = new Workload(10, steps);
    return new States(plan, workload.prior, workload).smoother()::runProducts;
  }

  private static Runnable smoother(Plan plan, int steps, int d, Missing gaps, double persistence) {
    Workload workload = new Workload(d, gaps.panel(steps, Workload.SERIES, persistence));
    Parameters white = fitted(d);
    // A state that alternates keeps the coupling dense.
    white.dynamics().mean()[0] = -0.5;

    double[] phi = new double[persistence == 0 ? 0 : Workload.SERIES];
    Arrays.fill(phi, persistence);
    Parameters q = white.withPersistence(phi);
    States states = new States(plan, workload.prior, workload, q.joint());
    return () -> states.smooth(q);
  }

  private static Runnable paired(Plan plan, int steps, int d) {
    Workload workload = new Workload(d, Missing.AT_RANDOM.panel(steps, Workload.SERIES, 0));
    Parameters q = fitted(d);
    System.arraycopy(Matrices.identity(d, 0.8), 0, q.dynamics().mean(), 0, d * d);
    States states = new States(plan, workload.prior, workload);
    return () -> {
      states.smooth(q);
      if (!states.smoother().wasPaired()) {
        throw new IllegalStateException("the paired kernels did not run");
      }
    };
  }

  private static Runnable combinations(Plan plan, int steps) {
    Regressors regressors = new Regressors(plan.arithmetic(), 20, steps);
    double[] weights = new double[20];
    double[] values = new double[steps];
    return () -> regressors.add(weights, 0, values);
  }

  private static Runnable mirror(Plan plan, int steps) {
    double[] square = new double[36 * plan.arithmetic().lanes()];
    return () -> {
      for (int n = 0; n < steps; n++) {
        plan.arithmetic().mirror(square, 6, 0);
      }
    };
  }

  private static Runnable drifts(Plan plan, int steps) {
    double[][] states = new double[3][100];
    double[][] zeros = new double[3][100];
    return () -> {
      for (int n = 0; n < steps; n++) {
        plan.arithmetic().filterDrifts(1, states, zeros, zeros);
      }
    };
  }

  /** Returns parameters from a short fit that leaves the SIMD code cold. */
  private static Parameters fitted(int d) {
    Workload brief = new Workload(d, Missing.NONE.panel(100, Workload.SERIES, 0));
    return brief.warmed(scalarStates(brief));
  }

  private static States scalarStates(Workload workload) {
    return new States(workload.plan(Backend.SCALAR, 1), workload.prior, workload);
  }

  private static Runnable autoregression(Plan plan, int steps) {
    // One long loop would box only until it entered compiled code, whatever its length.
    int[] pieces = new int[steps / 64];
    Arrays.fill(pieces, 64);
    LaneAutoregression filter = new LaneAutoregression(plan.arithmetic(), pieces);
    for (int lane = 0; lane < plan.arithmetic().lanes(); lane++) {
      double[] y = new Random(lane).doubles(steps).map(u -> u < 0.5 ? Double.NaN : u).toArray();
      filter.load(lane, List.of(y), 1);
      filter.set(lane, 0.8, 0.7, 0.3);
    }
    return filter::smooth;
  }

  private static Runnable rotation(Plan plan, int times) {
    int d = 10;
    Workload workload = new Workload(d, 100);
    States states = scalarStates(workload);
    Parameters q = workload.warmed(states);
    RotationObjective cost =
        new RotationObjective(
            plan.arithmetic(), d, Rotation.terms(q, states.smooth(q), workload.prior));
    double[] rotation = Matrices.identity(d, 1);
    double[] gradient = new double[d * d];
    return () -> {
      for (int i = 0; i < times; i++) {
        cost.evaluate(rotation, gradient);
      }
    };
  }
}
