package fastlssm.validation.hierarchy;

import fastlssm.Panel;
import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.LevelDynamics;
import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.validation.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Data simulated from a dynamic hierarchical model with random parameters, as in the paper. */
final class RandomHierarchy {
  final TreeParameters theta;
  final Observations data;

  /**
   * Simulates levels of the given sizes under one top node. Node i's parent is i mod their number.
   */
  RandomHierarchy(long seed, int d, int steps, double missing, int... sizes) {
    Random random = new Random(seed);
    int[][] parents = new int[sizes.length + 1][];
    parents[0] = new int[] {-1};
    List<Dynamics> levels = new ArrayList<>();
    SimpleMatrix[][] above = new SimpleMatrix[0][];
    for (int l = 0; l < parents.length; l++) {
      if (l > 0) {
        int count = parents[l - 1].length;
        parents[l] = IntStream.range(0, sizes[l - 1]).map(i -> i % count).toArray();
      }
      SimpleMatrix a =
          SimpleMatrix.identity(d)
              .scale(l == 0 ? 0.75 : 0.6)
              .plus(0.2, Dense.orthogonal(random, d));
      SimpleMatrix noise = Dense.positiveDefinite(random, d).scale(0.15);
      SimpleMatrix first = Dense.positiveDefinite(random, d).scale(0.4);
      SimpleMatrix mean = Dense.random(random, d, 1);
      levels.add(new Dynamics(Dense.flat(a), square(noise), Dense.flat(mean), square(first)));
      SimpleMatrix[][] states = new SimpleMatrix[parents[l].length][steps];
      for (int i = 0; i < states.length; i++) {
        states[i][0] = mean.plus(first.mult(Dense.random(random, d, 1)));
        for (int t = 1; t < steps; t++) {
          SimpleMatrix p = l == 0 ? new SimpleMatrix(d, 1) : above[parents[l][i]][t];
          states[i][t] =
              p.plus(a.mult(states[i][t - 1].minus(p)))
                  .plus(noise.mult(Dense.random(random, d, 1)));
        }
      }
      above = states;
    }
    theta = new TreeParameters(levels, 0.25);
    double[] responses = new double[above.length * steps];
    double[] covariates = new double[responses.length * d];
    for (int cell = 0; cell < responses.length; cell++) {
      SimpleMatrix x = Dense.random(random, d, 1);
      boolean gap = random.nextDouble() < missing;
      responses[cell] =
          gap ? Double.NaN : x.dot(above[cell / steps][cell % steps]) + 0.5 * random.nextGaussian();
      System.arraycopy(Dense.flat(gap ? x.scale(Double.NaN) : x), 0, covariates, cell * d, d);
    }
    data = new Observations(new Tree(parents), steps, d, responses, covariates);
  }

  private static double[] square(SimpleMatrix root) {
    return Dense.flat(root.mult(root.transpose()));
  }

  /** Returns the same data through the public API, with series s0, s1 and covariates x0, x1. */
  HierarchicalData published() {
    Tree tree = data.tree();
    int steps = data.steps();
    List<String> names = IntStream.range(0, tree.series()).mapToObj(i -> "s" + i).toList();
    HierarchicalData out =
        HierarchicalData.of(Panel.of(steps, names, (t, i) -> data.responses()[i * steps + t]));
    for (int k = 0; k < data.d(); k++) {
      int j = k;
      out = out.withCovariate("x" + j, (t, i) -> data.covariates()[(i * steps + t) * data.d() + j]);
    }
    int[] nodes = IntStream.range(0, tree.series()).toArray();
    for (int l = tree.levels() - 1; l > 1; l--) {
      int[] parents = tree.parents()[l];
      Arrays.setAll(nodes, i -> parents[nodes[i]]);
      out = out.groupedBy(Arrays.stream(nodes).mapToObj(node -> "g" + node).toList());
    }
    return out;
  }

  /** Returns the true parameters through the public API. */
  HierarchicalParameters truth() {
    return HierarchicalParameters.of(
        IntStream.range(0, data.d()).mapToObj(j -> "x" + j).toList(),
        false,
        theta.levels().stream()
            .map(
                l ->
                    LevelDynamics.of(
                        rows(l.transition()),
                        rows(l.noise()),
                        l.initialMean(),
                        rows(l.initialCovariance())))
            .toList(),
        theta.noise());
  }

  private double[][] rows(double[] flat) {
    return new SimpleMatrix(data.d(), data.d(), true, flat).toArray2();
  }
}
