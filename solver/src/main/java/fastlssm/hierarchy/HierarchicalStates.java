package fastlssm.hierarchy;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Expectations;
import fastlssm.internal.hierarchy.Inference;
import fastlssm.internal.hierarchy.Learning;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Theta;
import fastlssm.kernels.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The posterior of every node's coefficients at every step, in the parameters' units. Level 0 is
 * the top, and the last level is the series. Immutable.
 */
public final class HierarchicalStates {
  /** The relative error that an iterative method may leave in the means. */
  private static final double TOLERANCE = 1e-9;

  private final Engine engine;
  private final Nodes nodes;
  private final int steps;
  private final int d;
  private final double[] baseline;
  private final double objective;
  private final boolean converged;
  private final double[][] means;
  private final double[][] covariances;

  /** Runs an E-step to convergence. */
  HierarchicalStates(
      Engine engine,
      Nodes nodes,
      Observations data,
      Inference inference,
      HierarchicalParameters parameters) {
    Theta theta = parameters.theta;
    baseline = parameters.design.baseline();
    this.engine = engine;
    this.nodes = nodes;
    steps = data.steps();
    d = data.d();
    Expectations sums = inference.expect(theta, TOLERANCE);
    objective = new Learning(data).objective(theta, sums);
    converged = sums.converged();
    means = IntStream.range(0, levels()).mapToObj(inference::means).toArray(double[][]::new);
    covariances =
        IntStream.range(0, levels()).mapToObj(inference::covariances).toArray(double[][]::new);
  }

  /** Returns the number of levels. */
  public int levels() {
    return nodes.tree().levels();
  }

  /** Returns the number of steps. */
  public int steps() {
    return steps;
  }

  /** Returns the names of a level's nodes: "top", groups in order of appearance, or the series. */
  public List<String> names(int level) {
    return nodes.names().get(level);
  }

  /** Returns a node's d coefficients. */
  public double[] mean(int level, int node, int step) {
    int at = cell(level, node, step) * d;
    return Matrices.plus(Arrays.copyOfRange(means[level], at, at + d), 1, baseline);
  }

  /** Returns their covariance. */
  public double[][] covariance(int level, int node, int step) {
    int at = cell(level, node, step) * d * d;
    return Matrices.rows(d, Arrays.copyOfRange(covariances[level], at, at + d * d));
  }

  private int cell(int level, int node, int step) {
    return Objects.checkIndex(node, names(level).size()) * steps + Objects.checkIndex(step, steps);
  }

  /**
   * Returns the log-likelihood of the responses in the parameters' units: exact, its variational
   * lower bound, or Bethe's estimate for the factorial method.
   */
  public double logLikelihood() {
    return objective;
  }

  /** Returns false if an approximation ran out of sweeps before its means settled. */
  public boolean converged() {
    return converged;
  }

  /** Returns the method that ran, which is never {@link Method#AUTO}. */
  public Method method() {
    return engine.method();
  }

  /** Returns the back end that ran. */
  public Backend backend() {
    return engine.plan().arithmetic().backend();
  }

  /** Returns the most threads that ran. */
  public int threads() {
    return engine.plan().threads();
  }
}
