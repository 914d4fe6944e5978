package fastlssm.validation.kalman;

import fastlssm.kalman.Kalman;
import fastlssm.kalman.LinearSystem;
import fastlssm.validation.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** All states and then all readings of a system as one dense Gaussian. */
final class JointGaussian {
  /** The distribution given some readings, and their log density. */
  record Given(SimpleMatrix mean, SimpleMatrix covariance, double logLikelihood) {
    double[] mean(int from, int size) {
      return Dense.flat(mean.rows(from, from + size));
    }

    double[] block(int row, int column, int size) {
      return Dense.flat(covariance.extractMatrix(row, row + size, column, column + size));
    }
  }

  final LinearSystem system;
  final double[][] inputs;
  final double[][] y;
  final int d;
  final int m;
  private final SimpleMatrix mean;
  private final SimpleMatrix covariance;

  /** Draws a system with inputs and intercepts, whose Q, R and P0 have the given ranks. */
  JointGaussian(long seed, int steps, int d, int m, int[] ranks, boolean varying) {
    this.d = d;
    this.m = m;
    int size = steps * (d + m);
    SimpleMatrix links = SimpleMatrix.identity(size);
    SimpleMatrix noise = new SimpleMatrix(size, size);
    SimpleMatrix offset = new SimpleMatrix(size, 1);
    Random data = new Random(~seed);
    inputs = Dense.random(data, steps, 2).toArray2();
    List<LinearSystem> stages = new ArrayList<>();
    for (int n = 0; n < steps; n++) {
      Random random = new Random(varying ? seed + 1000L * n : seed);
      SimpleMatrix a = Dense.orthogonal(random, d).scale(0.9);
      SimpleMatrix c = Dense.random(random, m, d);
      SimpleMatrix q = ofRank(random, d, ranks[0]);
      SimpleMatrix r = ofRank(random, m, ranks[1]);
      SimpleMatrix p0 = ofRank(random, d, ranks[2]);
      SimpleMatrix m0 = Dense.random(random, d, 1);
      SimpleMatrix b = Dense.random(random, d, 1);
      SimpleMatrix e = Dense.random(random, m, 1);
      SimpleMatrix push = Dense.random(random, d, 2);
      SimpleMatrix feed = Dense.random(random, m, 2);
      stages.add(
          LinearSystem.of(
                  a.toArray2(),
                  c.toArray2(),
                  q.toArray2(),
                  r.toArray2(),
                  Dense.flat(m0),
                  p0.toArray2())
              .withIntercepts(Dense.flat(b), Dense.flat(e))
              .withControls(push.toArray2(), feed.toArray2()));
      SimpleMatrix u = new SimpleMatrix(inputs[n]);
      int at = steps * d + n * m;
      if (n > 0) {
        links.insertIntoThis(n * d, (n - 1) * d, a.negative());
      }
      links.insertIntoThis(at, n * d, c.negative());
      noise.insertIntoThis(n * d, n * d, n == 0 ? p0 : q);
      noise.insertIntoThis(at, at, r);
      offset.insertIntoThis(n * d, 0, n == 0 ? m0 : b.plus(push.mult(u)));
      offset.insertIntoThis(at, 0, e.plus(feed.mult(u)));
    }
    system = varying ? LinearSystem.varying(stages) : stages.get(0);
    SimpleMatrix map = links.invert();
    mean = map.mult(offset);
    covariance = map.mult(noise).mult(map.transpose());
    y = new double[steps][m];
    for (int n = 0; n < steps; n++) {
      for (int j = 0; j < m; j++) {
        boolean gap = n == 3 || data.nextDouble() < 0.3;
        y[n][j] = gap ? Double.NaN : mean.get(reading(n) + j) + data.nextGaussian();
      }
    }
  }

  /** A negative rank asks for a diagonal matrix. */
  private static SimpleMatrix ofRank(Random random, int size, int rank) {
    if (rank == 0) {
      return new SimpleMatrix(size, size);
    } else if (rank < 0) {
      return SimpleMatrix.diag(random.doubles(size, 0.5, 2).toArray());
    }
    SimpleMatrix root = Dense.random(random, size, rank);
    return rank == size ? Dense.positiveDefinite(random, size) : root.mult(root.transpose());
  }

  Kalman kalman() {
    return Kalman.of(system).withInputs(inputs);
  }

  /** Returns the index of a step's first reading. */
  int reading(int step) {
    return y.length * d + step * m;
  }

  /** Conditions on the first rows. */
  Given given(int rows) {
    int[] seen = IntStream.range(0, rows * m).filter(i -> !Double.isNaN(y[i / m][i % m])).toArray();
    if (seen.length == 0) {
      return new Given(mean, covariance, 0);
    }
    SimpleMatrix pick = new SimpleMatrix(seen.length, mean.getNumRows());
    SimpleMatrix error = new SimpleMatrix(seen.length, 1);
    for (int k = 0; k < seen.length; k++) {
      pick.set(k, reading(0) + seen[k], 1);
      error.set(k, y[seen[k] / m][seen[k] % m] - mean.get(reading(0) + seen[k]));
    }
    SimpleMatrix cross = pick.mult(covariance);
    SimpleMatrix own = cross.mult(pick.transpose());
    SimpleMatrix gain = own.solve(cross).transpose();
    double constant = seen.length * Math.log(2 * Math.PI) + Dense.logDeterminant(own);
    return new Given(
        mean.plus(gain.mult(error)),
        covariance.minus(gain.mult(cross)),
        -(constant + error.dot(own.solve(error))) / 2);
  }
}
