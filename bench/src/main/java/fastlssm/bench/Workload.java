package fastlssm.bench;

import fastlssm.Panel;
import fastlssm.data.Holdout;
import fastlssm.data.Weather;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.masked.Readings;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.kernels.internal.plan.Planner;
import java.util.Arrays;
import java.util.Random;

/** The simulated weather panel with the paper's test cells hidden, and parameters that suit it. */
final class Workload implements Readings {
  static final int SERIES = 66;

  final int d;
  final int steps;
  final Prior prior;
  final Parameters start;
  private final double[] rows;

  Workload(int d, int steps) {
    this(d, Holdout.of(Weather.simulate(steps, 1), 1).training());
  }

  /** Takes another panel of {@link #SERIES} series. */
  Workload(int d, Panel panel) {
    this.d = d;
    steps = panel.steps();
    rows = new double[steps * SERIES];
    Arrays.setAll(rows, i -> panel.value(i / SERIES, i % SERIES));
    Gamma broad = new Gamma(1e-5, 1e-5);
    prior = new Prior(broad, broad, broad, 0, new double[d], Matrices.identity(d, 1e-3));
    Random random = new Random(1);
    double[] loadings = new double[SERIES * d];
    Arrays.setAll(loadings, i -> random.nextGaussian());
    start = Parameters.startingFrom(d, Matrices.rows(d, loadings));
  }

  /** Returns the steps of a chain: a number, "short", or "long", which shrinks for large blocks. */
  static int steps(String chain, int d) {
    return switch (chain) {
      case "short" -> 400;
      case "long" -> d <= 16 ? Weather.STEPS : 8_000_000 / (d * d);
      default -> Integer.parseInt(chain);
    };
  }

  /** Plans as for a fit that runs long enough for warm-up not to count. */
  Plan plan(Backend backend, int threads) {
    Planner.Job job = new Planner.Job(steps + 1L, d, SERIES, Planner.UNBOUNDED);
    return Planner.plan(backend, threads, Plan.SHARED, job);
  }

  /**
   * Returns the parameters after a few iterations, when the states are coupled as in a real fit.
   */
  Parameters warmed(States states) {
    Parameters q = start;
    for (int i = 0; i < 3; i++) {
      q = Iteration.after(states.smooth(q), q, prior, ScalarArithmetic.INSTANCE).parameters();
    }
    return q;
  }

  double value(int step, int series) {
    return rows[step * SERIES + series];
  }

  @Override
  public int series() {
    return SERIES;
  }

  @Override
  public int[] lengths() {
    return new int[] {steps};
  }

  @Override
  public void read(int sequence, int step, double[] row) {
    System.arraycopy(rows, step * SERIES, row, 0, SERIES);
  }
}
