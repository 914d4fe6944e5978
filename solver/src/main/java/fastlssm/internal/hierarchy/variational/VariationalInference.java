package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.LaneLayout;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The posterior as a product over the nodes, each a Gaussian chain over time.
 *
 * <p>A node's precision is its diagonal block of the exact posterior's, and depends on no mean. The
 * best means are the exact ones. The series' follow from their parents' in one pass; those of the
 * upper nodes come from conjugate gradients, started where the last E-step ended. So no E-step
 * lowers the bound, whatever its tolerance.
 */
public final class VariationalInference implements Inference {
  private final LaneLayout layout;
  private final SchurComplement system;
  private final SchurSolver solver;

  /** The upper means of the last E-step that succeeded. */
  private final double[] upper;

  private final double[] trial;

  /** What multiplies the inverse of a precision: σ², or 0 for a point mass. */
  private double noise;

  /** Whether the factors and {@link #upper} belong to one finished E-step. */
  private boolean solved;

  /** Repacks the data into lanes, and allocates the workspace. */
  public VariationalInference(Plan plan, Observations data) {
    this(plan, data, 0, 0);
  }

  /**
   * Also refuses a job that leaves no room for the caller's own workspace.
   *
   * @param reserved how many doubles that has
   * @param array how many of them are in its longest array
   */
  public VariationalInference(Plan plan, Observations data, double reserved, double array) {
    layout = new LaneLayout(plan, data);
    requireMemory(plan.threads(), reserved, array);
    system = new SchurComplement(layout, data);
    upper = new double[layout.at(layout.bottom, 0)];
    trial = new double[upper.length];
    solver = new SchurSolver(system, upper.length, layout.d);
  }

  private void requireMemory(int threads, double reserved, double array) {
    double d = layout.d;
    double total = reserved;
    double longest = Math.max(array, (double) layout.tree.index(layout.bottom, 0) * layout.path);
    for (int level = 0; level <= layout.bottom; level++) {
      double m = (layout.tree.levels() - level) * d;
      double perStep = level == layout.bottom ? d * d + 2 * d + 1 : m * m + 1.5 * d * d + 9 * d;
      double perNode = layout.steps * perStep + 10 * (m + 1) * (m + 1);
      double doubles = Sizes.roundUp(layout.tree.size(level), layout.lanes) * perNode;
      total += doubles;
      longest = Math.max(longest, doubles / Math.min(threads, layout.tree.size(level)));
    }
    Sizes.require(
        "a hierarchy of " + layout.tree.series() + " series and " + layout.steps + " steps",
        total,
        longest);
  }

  @Override
  public TreeStatistics expect(TreeParameters parameters, double tolerance) {
    return solve(parameters, tolerance, parameters.noise());
  }

  /** Finds the exact means, and returns the sums of a point mass there, with an entropy of 0. */
  public TreeStatistics expectAtMeans(TreeParameters parameters, double tolerance) {
    return solve(parameters, tolerance, 0);
  }

  private TreeStatistics solve(TreeParameters parameters, double tolerance, double scale) {
    if (!(tolerance >= 0)) {
      throw new IllegalArgumentException("the tolerance must be at least 0, but is " + tolerance);
    }
    solved = false;
    noise = scale;
    List<InformationDynamics> dynamics = new ArrayList<>();
    for (int level = 0; level <= layout.bottom; level++) {
      dynamics.add(
          new InformationDynamics(
              parameters.levels().get(level), parameters.noise(), level, layout.steps));
    }
    System.arraycopy(upper, 0, trial, 0, upper.length);
    TreeStatistics result = summarise(solver.solve(dynamics, trial, tolerance));
    System.arraycopy(trial, 0, upper, 0, upper.length);
    solved = true;
    return result;
  }

  /** Returns how many steps of conjugate gradients the last E-step took. */
  public int sweeps() {
    return solver.sweeps();
  }

  private TreeStatistics summarise(boolean converged) {
    List<TreeStatistics.Level> levels = new ArrayList<>();
    LevelStatistics all = new LevelStatistics(layout.d);
    double[] inherited = new double[layout.d * layout.d];
    for (int level = 0; level <= layout.bottom; level++) {
      LevelStatistics sums = totals(level);
      levels.add(
          new TreeStatistics.Level(
              sums.first,
              sums.firstSecond,
              Matrices.plus(sums.uu, 1, inherited),
              Matrices.plus(sums.uv, 1, inherited),
              Matrices.plus(sums.vv, 1, inherited)));
      inherited = sums.inherited;
      all.add(sums);
    }
    double states = (double) layout.tree.index(layout.tree.levels(), 0) * layout.path;
    double entropy = 0.5 * (states * (1 + Math.log(2 * Math.PI * noise)) - all.logDeterminant);
    return new TreeStatistics(levels, all.squaredErrors, noise > 0 ? entropy : 0, converged);
  }

  private LevelStatistics totals(int level) {
    LevelStatistics sums = new LevelStatistics(layout.d);
    if (level == layout.bottom) {
      layout.run(system.series, partition -> partition.summarise(system.bottom(), trial, noise));
      system.series.forEach(partition -> sums.add(partition.totals));
    } else {
      layout.run(system.upper.get(level), partition -> partition.summarise(trial, noise));
      system.upper.get(level).forEach(partition -> sums.add(partition.totals));
    }
    return sums;
  }

  @Override
  public double[] means(int level) {
    layout.requirePosterior(level, solved);
    if (level < layout.bottom) {
      return Arrays.copyOfRange(upper, layout.at(level, 0), layout.at(level + 1, 0));
    }
    double[] out = new double[Sizes.length(layout.tree.series(), layout.path)];
    layout.run(system.series, partition -> partition.exportMeans(system.bottom(), upper, out));
    return out;
  }

  @Override
  public double[] covariances(int level) {
    layout.requirePosterior(level, solved);
    double[] out = new double[Sizes.length(layout.tree.size(level), layout.path, layout.d)];
    if (level < layout.bottom) {
      layout.run(system.upper.get(level), partition -> partition.exportCovariances(out));
    } else {
      layout.run(system.series, partition -> partition.exportCovariances(out));
    }
    Arrays.setAll(out, i -> noise * out[i]);
    return out;
  }
}
