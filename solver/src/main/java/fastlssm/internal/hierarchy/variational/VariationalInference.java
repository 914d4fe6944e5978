package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Expectations;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Shape;
import fastlssm.internal.hierarchy.Theta;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The posterior as a product over the nodes, each a Gaussian chain over time.
 *
 * <p>A node's precision is its diagonal block of the exact posterior's, and depends on no mean. The
 * best means are the exact ones. The series' follow from their parents' in one pass; those of the
 * upper nodes come from conjugate gradients, started where the last E-step ended. So no E-step
 * lowers the bound, whatever its tolerance.
 */
public final class VariationalInference implements Inference {
  private final Shape shape;
  private final ReducedSystem system;
  private final ConjugateGradients solver;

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
    shape = new Shape(plan, data);
    requireMemory(plan.threads(), reserved, array);
    system = new ReducedSystem(shape, data);
    upper = new double[shape.at(shape.bottom, 0)];
    trial = new double[upper.length];
    solver = new ConjugateGradients(system, upper.length, shape.d);
  }

  private void requireMemory(int threads, double reserved, double array) {
    double d = shape.d;
    double total = reserved;
    double longest = Math.max(array, (double) shape.tree.index(shape.bottom, 0) * shape.path);
    for (int level = 0; level <= shape.bottom; level++) {
      double m = (shape.tree.levels() - level) * d;
      double perStep = level == shape.bottom ? d * d + 2 * d + 1 : m * m + 1.5 * d * d + 9 * d;
      double perNode = shape.steps * perStep + 10 * (m + 1) * (m + 1);
      double doubles = Sizes.roundUp(shape.tree.size(level), shape.lanes) * perNode;
      total += doubles;
      longest = Math.max(longest, doubles / Math.min(threads, shape.tree.size(level)));
    }
    Sizes.require(
        "a hierarchy of " + shape.tree.series() + " series and " + shape.steps + " steps",
        total,
        longest);
  }

  @Override
  public Expectations expect(Theta theta, double tolerance) {
    return solve(theta, tolerance, theta.noise());
  }

  /** Finds the exact means, and returns the sums of a point mass there, with an entropy of 0. */
  public Expectations expectAtMeans(Theta theta, double tolerance) {
    return solve(theta, tolerance, 0);
  }

  private Expectations solve(Theta theta, double tolerance, double scale) {
    if (!(tolerance >= 0)) {
      throw new IllegalArgumentException("the tolerance must be at least 0, but is " + tolerance);
    }
    solved = false;
    noise = scale;
    List<Link> links = new ArrayList<>();
    for (int level = 0; level <= shape.bottom; level++) {
      links.add(new Link(theta.levels().get(level), theta.noise(), level, shape.steps));
    }
    System.arraycopy(upper, 0, trial, 0, upper.length);
    Expectations result = summarise(solver.solve(links, trial, tolerance));
    System.arraycopy(trial, 0, upper, 0, upper.length);
    solved = true;
    return result;
  }

  /** Returns how many steps of conjugate gradients the last E-step took. */
  public int sweeps() {
    return solver.sweeps();
  }

  private Expectations summarise(boolean converged) {
    List<Expectations.Level> levels = new ArrayList<>();
    Totals all = new Totals(shape.d);
    double[] inherited = new double[shape.d * shape.d];
    for (int level = 0; level <= shape.bottom; level++) {
      Totals sums = totals(level);
      levels.add(
          new Expectations.Level(
              sums.first,
              sums.firstSecond,
              Matrices.plus(sums.uu, 1, inherited),
              Matrices.plus(sums.uv, 1, inherited),
              Matrices.plus(sums.vv, 1, inherited)));
      inherited = sums.inherited;
      all.add(sums);
    }
    if (!all.isFinite()) {
      throw new ArithmeticException("the moments of the hierarchy are not finite");
    }
    double states = (double) shape.tree.index(shape.tree.levels(), 0) * shape.path;
    double entropy = 0.5 * (states * (1 + Math.log(2 * Math.PI * noise)) - all.logDeterminant);
    return new Expectations(levels, all.squaredErrors, noise > 0 ? entropy : 0, converged);
  }

  private Totals totals(int level) {
    Totals sums = new Totals(shape.d);
    if (level == shape.bottom) {
      shape.run(system.series, share -> share.summarise(system.bottom(), trial, noise));
      system.series.forEach(share -> sums.add(share.totals));
    } else {
      shape.run(system.upper.get(level), share -> share.summarise(trial, noise));
      system.upper.get(level).forEach(share -> sums.add(share.totals));
    }
    return sums;
  }

  @Override
  public double[] means(int level) {
    requireSolved(level);
    if (level < shape.bottom) {
      return Arrays.copyOfRange(upper, shape.at(level, 0), shape.at(level + 1, 0));
    }
    double[] out = new double[Sizes.length(shape.tree.series(), shape.path)];
    shape.run(system.series, share -> share.exportMeans(system.bottom(), upper, out));
    return out;
  }

  @Override
  public double[] covariances(int level) {
    requireSolved(level);
    double[] out = new double[Sizes.length(shape.tree.size(level), shape.path, shape.d)];
    if (level < shape.bottom) {
      shape.run(system.upper.get(level), share -> share.exportCovariances(out));
    } else {
      shape.run(system.series, share -> share.exportCovariances(out));
    }
    Arrays.setAll(out, i -> noise * out[i]);
    return out;
  }

  private void requireSolved(int level) {
    Objects.checkIndex(level, shape.tree.levels());
    if (!solved) {
      throw new IllegalStateException("there is no posterior until an E-step has succeeded");
    }
  }
}
