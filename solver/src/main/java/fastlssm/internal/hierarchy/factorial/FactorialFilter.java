package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeFilter;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.kernels.internal.memory.Sizes;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.Objects;

/**
 * Assumed-density filtering: each step is exact given a belief that is a product over the nodes,
 * and only the nodes' marginals go on to the next. A step is linear in the number of nodes, and
 * runs on the calling thread. After a step has failed the filter refuses further use.
 */
public final class FactorialFilter implements TreeFilter {
  private final Tree tree;
  private final int d;
  private final double noise;
  private final FilterLevel[] levels;
  private int step;
  private boolean failed;

  /** Starts before the first step. */
  public FactorialFilter(Plan plan, Tree tree, int d, TreeParameters parameters) {
    this.tree = tree;
    this.d = d;
    noise = parameters.noise();
    double total = 0;
    double longest = 0;
    for (int level = 0; level < tree.levels(); level++) {
      double doubles = (tree.size(level) + 5.0 * plan.arithmetic().lanes()) * d * (3.0 * d + 2);
      total += doubles;
      longest = Math.max(longest, doubles);
    }
    Sizes.require("a filter of " + tree.series() + " series", total, longest);
    levels = new FilterLevel[tree.levels()];
    Arrays.setAll(
        levels, l -> new FilterLevel(plan.arithmetic(), tree.parents()[l], l, d, parameters));
  }

  @Override
  public void observe(double[] responses, double[] covariates) {
    requireIntact();
    if (responses.length != tree.series() || covariates.length != (long) tree.series() * d) {
      throw new IllegalArgumentException(
          "a step needs " + tree.series() + " responses, and " + d + " covariates for each");
    }
    failed = true;
    for (FilterLevel level : levels) {
      level.clear();
    }
    for (int i = 0; i < responses.length; i++) {
      if (!Double.isNaN(responses[i])) {
        levels[levels.length - 1].respond(i, responses[i], covariates, i * d);
      }
    }
    for (int l = levels.length - 1; l >= 0; l--) {
      levels[l].ascend(step, l > 0 && step > 0 ? levels[l - 1] : null);
    }
    for (int l = 0; l < levels.length; l++) {
      if (l > 0 && step > 0) {
        levels[l].descend(levels[l - 1]);
      }
      levels[l].requireFinite(step);
    }
    step++;
    failed = false;
  }

  @Override
  public void path(int series, double[] mean, double[] covariance) {
    requireIntact();
    write(levels.length - 1, Objects.checkIndex(series, tree.series()), mean, covariance);
  }

  /** Given its parent a node is independent of the rest, so Cov(θ, above) = G Cov(p, above). */
  private void write(int l, int node, double[] mean, double[] covariance) {
    if (l > 0) {
      write(l - 1, tree.parents()[l][node], mean, covariance);
    }
    FilterLevel level = levels[l];
    int size = levels.length * d;
    int corner = l * d;
    for (int i = 0; i < d; i++) {
      int p = corner + i;
      mean[p] = level.mean(node, i);
      for (int j = 0; j < d; j++) {
        covariance[p * size + corner + j] = noise * level.covariance(node, i, j);
      }
      for (int q = 0; q < corner; q++) {
        double sum = 0;
        for (int j = 0; j < d; j++) {
          sum += level.gain(node, i, j) * covariance[(corner - d + j) * size + q];
        }
        covariance[p * size + q] = sum;
        covariance[q * size + p] = sum;
      }
    }
  }

  private void requireIntact() {
    if (failed) {
      throw new IllegalStateException("the filter failed at step " + step);
    }
  }
}
