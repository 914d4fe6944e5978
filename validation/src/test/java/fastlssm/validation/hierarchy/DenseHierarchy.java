package fastlssm.validation.hierarchy;

import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The posterior of all the states at once, by conditioning their joint Gaussian on the responses.
 */
final class DenseHierarchy {
  final SimpleMatrix mean;
  final SimpleMatrix covariance;
  final double logLikelihood;
  private final Observations data;

  DenseHierarchy(TreeParameters theta, Observations data) {
    this.data = data;
    int d = data.d();
    Tree tree = data.tree();
    int size = tree.index(tree.levels(), 0) * data.steps() * d;
    // z = F z + shift + noise
    SimpleMatrix f = new SimpleMatrix(size, size);
    SimpleMatrix noise = new SimpleMatrix(size, size);
    SimpleMatrix shift = new SimpleMatrix(size, 1);
    for (int l = 0; l < tree.levels(); l++) {
      Dynamics level = theta.levels().get(l);
      SimpleMatrix a = new SimpleMatrix(d, d, true, level.transition());
      for (int i = 0; i < tree.size(l); i++) {
        shift.insertIntoThis(block(l, i, 0) * d, 0, new SimpleMatrix(level.initialMean()));
        for (int t = 0; t < data.steps(); t++) {
          int b = block(l, i, t);
          Dense.addBlock(
              noise,
              b,
              b,
              new SimpleMatrix(d, d, true, t == 0 ? level.initialCovariance() : level.noise()));
          if (t > 0) {
            Dense.addBlock(f, b, b - 1, a);
          }
          if (t > 0 && l > 0) {
            Dense.addBlock(
                f, b, block(l - 1, tree.parents()[l][i], t), SimpleMatrix.identity(d).minus(a));
          }
        }
      }
    }
    SimpleMatrix spread = SimpleMatrix.identity(size).minus(f).invert();
    SimpleMatrix priorMean = spread.mult(shift);
    SimpleMatrix prior = spread.mult(noise).mult(spread.transpose());
    int[] seen =
        IntStream.range(0, data.responses().length)
            .filter(c -> !Double.isNaN(data.responses()[c]))
            .toArray();
    SimpleMatrix h = new SimpleMatrix(seen.length, size);
    for (int k = 0; k < seen.length; k++) {
      h.setRow(
          k,
          (block(tree.levels() - 1, 0, 0) + seen[k]) * d,
          Arrays.copyOfRange(data.covariates(), seen[k] * d, seen[k] * d + d));
    }
    SimpleMatrix error =
        new SimpleMatrix(Arrays.stream(seen).mapToDouble(c -> data.responses()[c]).toArray())
            .minus(h.mult(priorMean));
    SimpleMatrix cross = h.mult(prior);
    SimpleMatrix s =
        cross.mult(h.transpose()).plus(theta.noise(), SimpleMatrix.identity(seen.length));
    mean = priorMean.plus(cross.transpose().mult(s.solve(error)));
    covariance = prior.minus(cross.transpose().mult(s.solve(cross)));
    logLikelihood =
        -0.5
            * (seen.length * Math.log(2 * Math.PI)
                + Dense.logDeterminant(s)
                + error.dot(s.solve(error)));
  }

  /** Returns the block of a node at a step. */
  int block(int level, int node, int step) {
    return data.tree().index(level, node) * data.steps() + step;
  }

  /** Returns a level's means, laid out as {@link Inference#means} has them. */
  double[] means(int level) {
    return Dense.flat(mean.rows(block(level, 0, 0) * data.d(), block(level + 1, 0, 0) * data.d()));
  }

  double[] covariances(int level) {
    return IntStream.range(block(level, 0, 0), block(level + 1, 0, 0))
        .mapToObj(b -> Dense.flat(Dense.block(covariance, data.d(), b, b)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }
}
