package fastlssm.hierarchy;

import fastlssm.internal.hierarchy.TreePosterior;
import fastlssm.kernels.Backend;
import java.util.BitSet;
import java.util.List;

/**
 * The posterior of every node's coefficients at every step, in the parameters' units. Level 0 is
 * the top, and the last level is the series. Immutable.
 */
public final class HierarchicalStates {
  private final TreePosterior posterior;
  private final List<BitSet> outliers;

  HierarchicalStates(TreePosterior posterior, List<BitSet> outliers) {
    this.posterior = posterior;
    this.outliers = outliers;
  }

  /**
   * Returns the steps, from 0 and rising, at which a series' response was left out as an outlier.
   *
   * @param series its place in the data, from 0
   */
  public int[] outliers(int series) {
    return outliers.get(series).stream().toArray();
  }

  /** Returns the number of levels. */
  public int levels() {
    return posterior.nodes.tree().levels();
  }

  /** Returns the number of steps. */
  public int steps() {
    return posterior.steps;
  }

  /**
   * Returns the names of a level's nodes: "top", groups in order of appearance, or the series.
   *
   * @param level from 0 at the top to {@link #levels} − 1 for the series
   */
  public List<String> names(int level) {
    return posterior.nodes.names().get(level);
  }

  /**
   * Returns a node's d coefficients.
   *
   * @param level from 0 at the top to {@link #levels} − 1 for the series
   * @param node its place in {@link #names} of that level
   * @param step t, from 0
   */
  public double[] mean(int level, int node, int step) {
    return posterior.mean(level, node, step);
  }

  /**
   * Returns the d × d covariance of a node's coefficients.
   *
   * @param level from 0 at the top to {@link #levels} − 1 for the series
   * @param node its place in {@link #names} of that level
   * @param step t, from 0
   */
  public double[][] covariance(int level, int node, int step) {
    return posterior.covariance(level, node, step);
  }

  /**
   * Returns the log-likelihood of the responses in the parameters' units: exact, its variational
   * lower bound, or Bethe's estimate for the factorial method.
   */
  public double logLikelihood() {
    return posterior.objective;
  }

  /** Returns false if an approximation ran out of sweeps before its means settled. */
  public boolean converged() {
    return posterior.converged;
  }

  /** Returns the method that ran, which is never {@link Method#AUTO}. */
  public Method method() {
    return posterior.engine.method();
  }

  /** Returns the back end that ran. */
  public Backend backend() {
    return posterior.engine.plan().arithmetic().backend();
  }

  /** Returns the most threads that ran. */
  public int threads() {
    return posterior.engine.plan().threads();
  }
}
