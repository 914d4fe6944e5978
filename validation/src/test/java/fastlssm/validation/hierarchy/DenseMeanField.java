package fastlssm.validation.hierarchy;

import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The best posterior that factorises over the nodes, from the exact one: it has the same means, and
 * the diagonal blocks of its precision. The bound is the log-likelihood less their divergence.
 */
final class DenseMeanField {
  final DenseHierarchy exact;
  final double bound;
  private final Observations data;
  private final int d;
  private final SimpleMatrix covariance;
  private final SimpleMatrix second;

  DenseMeanField(TreeParameters theta, Observations data) {
    this.data = data;
    d = data.d();
    exact = new DenseHierarchy(theta, data);
    SimpleMatrix precision = exact.covariance.invert();
    int size = precision.getNumRows();
    int path = data.steps() * d;
    covariance = new SimpleMatrix(size, size);
    for (int node = 0; node < size / path; node++) {
      Dense.addBlock(covariance, node, node, Dense.block(precision, path, node, node).invert());
    }
    second = covariance.plus(exact.mean.mult(exact.mean.transpose()));
    bound =
        exact.logLikelihood
            - 0.5 * (Dense.logDeterminant(exact.covariance) - Dense.logDeterminant(covariance));
  }

  double[] covariances(int level) {
    return IntStream.range(exact.block(level, 0, 0), exact.block(level + 1, 0, 0))
        .mapToObj(b -> Dense.flat(Dense.block(covariance, d, b, b)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  TreeStatistics.Level sums(int level) {
    SimpleMatrix first = new SimpleMatrix(d, 1);
    SimpleMatrix firstSecond = new SimpleMatrix(d, d);
    SimpleMatrix uu = new SimpleMatrix(d, d);
    SimpleMatrix uv = new SimpleMatrix(d, d);
    SimpleMatrix vv = new SimpleMatrix(d, d);
    for (int node = 0; node < data.tree().size(level); node++) {
      int start = exact.block(level, node, 0);
      first = first.plus(exact.mean.rows(start * d, start * d + d));
      firstSecond = firstSecond.plus(Dense.block(second, d, start, start));
      for (int t = 1; t < data.steps(); t++) {
        int parent =
            level == 0 ? -1 : exact.block(level - 1, data.tree().parents()[level][node], t);
        uu = uu.plus(around(parent, start + t, start + t));
        uv = uv.plus(around(parent, start + t, start + t - 1));
        vv = vv.plus(around(parent, start + t - 1, start + t - 1));
      }
    }
    return new TreeStatistics.Level(
        Dense.flat(first), Dense.flat(firstSecond), Dense.flat(uu), Dense.flat(uv), Dense.flat(vv));
  }

  /** Returns ⟨(a − p)(b − p)ᵀ⟩ for three blocks, where p = −1 stands for zero. */
  private SimpleMatrix around(int p, int a, int b) {
    SimpleMatrix moment = Dense.block(second, d, a, b);
    return p < 0
        ? moment
        : moment
            .minus(Dense.block(second, d, a, p))
            .minus(Dense.block(second, d, p, b))
            .plus(Dense.block(second, d, p, p));
  }

  double squaredErrors() {
    double sum = 0;
    for (int cell = 0; cell < data.responses().length; cell++) {
      double y = data.responses()[cell];
      if (!Double.isNaN(y)) {
        int b = exact.block(data.tree().levels() - 1, 0, 0) + cell;
        SimpleMatrix x =
            new SimpleMatrix(Arrays.copyOfRange(data.covariates(), cell * d, cell * d + d));
        double error = y - x.dot(exact.mean.rows(b * d, b * d + d));
        sum += error * error + x.dot(Dense.block(covariance, d, b, b).mult(x));
      }
    }
    return sum;
  }
}
