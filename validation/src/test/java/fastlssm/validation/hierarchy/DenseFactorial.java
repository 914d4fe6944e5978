package fastlssm.validation.hierarchy;

import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.internal.hierarchy.Tree;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.validation.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * Expectation propagation as Bakker and Heskes state it: forward and backward messages with their
 * means, and every two-slice joint formed and inverted whole.
 */
final class DenseFactorial {
  /** A Gaussian potential exp(shiftᵀz − zᵀ precision z / 2). */
  private record Potential(SimpleMatrix precision, SimpleMatrix shift) {}

  /** The joint of all nodes at one step, or at two steps with the earlier first. */
  record Joint(SimpleMatrix mean, SimpleMatrix covariance) {}

  /** The joints of the first forward pass, which is assumed-density filtering. */
  final Joint[] filtered;

  private final TreeParameters theta;
  private final Observations data;
  private final Tree tree;
  private final int d;
  private final int nodes;
  private final int size;
  private final Potential[] potentials;
  private final Potential[] forward;
  private final Potential[] backward;
  private final Joint[] joints;

  DenseFactorial(TreeParameters theta, Observations data) {
    this.theta = theta;
    this.data = data;
    tree = data.tree();
    d = data.d();
    nodes = tree.index(tree.levels(), 0);
    size = nodes * d;
    int steps = data.steps();
    potentials = IntStream.range(0, steps).mapToObj(this::potential).toArray(Potential[]::new);
    forward = new Potential[steps];
    backward = new Potential[steps];
    Arrays.fill(backward, new Potential(new SimpleMatrix(size, size), new SimpleMatrix(size, 1)));
    joints = new Joint[steps];
    passForward();
    filtered = joints.clone();
    for (int sweep = 0; ; sweep++) {
      assertTrue(sweep < 2000, "the reference does not converge");
      Joint[] before = joints.clone();
      for (int t = steps - 1; t > 0; t--) {
        backward[t - 1] = project(joint(t), 0, forward[t - 1]);
      }
      passForward();
      if (IntStream.range(0, steps).allMatch(t -> same(before[t], joints[t]))) {
        break;
      }
    }
  }

  private static boolean same(Joint a, Joint b) {
    return a.mean.isIdentical(b.mean, 1e-12) && a.covariance.isIdentical(b.covariance, 1e-12);
  }

  private void passForward() {
    for (int t = 0; t < joints.length; t++) {
      joints[t] = joint(t);
      forward[t] = project(joints[t], t == 0 ? 0 : size, backward[t]);
    }
  }

  /** Returns the matrix that picks a node out of a step's joint; zero above the top. */
  SimpleMatrix pick(int t, int level, int node, boolean earlier) {
    SimpleMatrix pick = new SimpleMatrix(d, t == 0 ? size : 2 * size);
    if (level >= 0) {
      int column = tree.index(level, node) * d + (t == 0 || earlier ? 0 : size);
      pick.insertIntoThis(0, column, SimpleMatrix.identity(d));
    }
    return pick;
  }

  private SimpleMatrix lessParent(int t, int level, int node, boolean earlier) {
    return pick(t, level, node, earlier)
        .minus(pick(t, level - 1, tree.parents()[level][node], false));
  }

  private SimpleMatrix square(double[] values) {
    return new SimpleMatrix(d, d, true, values);
  }

  /** Returns the row that gives a series' expected response from a step's joint. */
  private SimpleMatrix design(int t, int series) {
    int from = (series * data.steps() + t) * d;
    return new SimpleMatrix(1, d, true, Arrays.copyOfRange(data.covariates(), from, from + d))
        .mult(pick(t, tree.levels() - 1, series, false));
  }

  private Potential potential(int t) {
    int width = t == 0 ? size : 2 * size;
    SimpleMatrix precision = new SimpleMatrix(width, width);
    SimpleMatrix shift = new SimpleMatrix(width, 1);
    for (int l = 0; l < tree.levels(); l++) {
      Dynamics level = theta.levels().get(l);
      SimpleMatrix q = square(t == 0 ? level.initialCovariance() : level.noise()).invert();
      for (int i = 0; i < tree.size(l); i++) {
        SimpleMatrix e = pick(t, l, i, false);
        if (t == 0) {
          shift = shift.plus(e.transpose().mult(q).mult(new SimpleMatrix(level.initialMean())));
        } else {
          e =
              lessParent(t, l, i, false)
                  .minus(square(level.transition()).mult(lessParent(t, l, i, true)));
        }
        precision = precision.plus(e.transpose().mult(q).mult(e));
      }
    }
    for (int i = 0; i < tree.series(); i++) {
      double y = data.responses()[i * data.steps() + t];
      if (!Double.isNaN(y)) {
        SimpleMatrix x = design(t, i).transpose();
        precision = precision.plus(1 / theta.noise(), x.mult(x.transpose()));
        shift = shift.plus(y / theta.noise(), x);
      }
    }
    return new Potential(precision, shift);
  }

  private Joint joint(int t) {
    SimpleMatrix precision = potentials[t].precision.copy();
    int later = t == 0 ? 0 : 1;
    Dense.addBlock(precision, later, later, backward[t].precision);
    SimpleMatrix shift = backward[t].shift;
    if (t > 0) {
      Dense.addBlock(precision, 0, 0, forward[t - 1].precision);
      shift = forward[t - 1].shift.concatRows(shift);
    }
    SimpleMatrix inverse = precision.invert();
    SimpleMatrix covariance = inverse.plus(inverse.transpose()).scale(0.5);
    return new Joint(covariance.mult(shift.plus(potentials[t].shift)), covariance);
  }

  /** Returns the product of the marginals of one slice of a joint, over the opposite message. */
  private Potential project(Joint joint, int from, Potential opposite) {
    SimpleMatrix precision = new SimpleMatrix(size, size);
    for (int k = 0, b = from / d; k < nodes; k++, b++) {
      Dense.addBlock(precision, k, k, Dense.block(joint.covariance, d, b, b).invert());
    }
    SimpleMatrix shift = precision.mult(joint.mean.rows(from, from + size));
    return new Potential(precision.minus(opposite.precision), shift.minus(opposite.shift));
  }

  private SimpleMatrix marginal(int t, int node) {
    int block = t == 0 ? node : nodes + node;
    return Dense.block(joints[t].covariance, d, block, block);
  }

  private SimpleMatrix moment(int t, SimpleMatrix left, SimpleMatrix right) {
    Joint joint = joints[t];
    return left.mult(joint.covariance)
        .mult(right.transpose())
        .plus(left.mult(joint.mean).mult(right.mult(joint.mean).transpose()));
  }

  double[] covariances(int level) {
    int steps = data.steps();
    return IntStream.range(tree.index(level, 0) * steps, tree.index(level + 1, 0) * steps)
        .mapToObj(cell -> Dense.flat(marginal(cell % steps, cell / steps)))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  TreeStatistics.Level sums(int level) {
    SimpleMatrix first = new SimpleMatrix(d, 1);
    SimpleMatrix second = new SimpleMatrix(d, d);
    SimpleMatrix uu = second;
    SimpleMatrix uv = second;
    SimpleMatrix vv = second;
    for (int i = 0; i < tree.size(level); i++) {
      SimpleMatrix start = pick(0, level, i, false);
      first = first.plus(start.mult(joints[0].mean));
      second = second.plus(moment(0, start, start));
      for (int t = 1; t < data.steps(); t++) {
        SimpleMatrix u = lessParent(t, level, i, false);
        SimpleMatrix v = lessParent(t, level, i, true);
        uu = uu.plus(moment(t, u, u));
        uv = uv.plus(moment(t, u, v));
        vv = vv.plus(moment(t, v, v));
      }
    }
    return new TreeStatistics.Level(
        Dense.flat(first), Dense.flat(second), Dense.flat(uu), Dense.flat(uv), Dense.flat(vv));
  }

  double squaredErrors() {
    double sum = 0;
    for (int cell = 0; cell < data.responses().length; cell++) {
      double y = data.responses()[cell];
      if (!Double.isNaN(y)) {
        int t = cell % data.steps();
        SimpleMatrix x = design(t, cell / data.steps());
        sum += y * y - 2 * y * x.mult(joints[t].mean).get(0) + moment(t, x, x).get(0);
      }
    }
    return sum;
  }

  /** Returns the joints' entropies, less those of the beliefs that two joints share. */
  double entropy() {
    double sum = 0;
    for (int t = 0; t < joints.length; t++) {
      sum += entropy(joints[t].covariance);
      for (int k = 0; k < nodes && t + 1 < joints.length; k++) {
        sum -= entropy(marginal(t, k));
      }
    }
    return sum;
  }

  private static double entropy(SimpleMatrix covariance) {
    return 0.5
        * (covariance.getNumRows() * (1 + Math.log(2 * Math.PI))
            + Dense.logDeterminant(covariance));
  }
}
