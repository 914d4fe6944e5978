package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Draws paths of the states given all readings, by forward filtering and backward sampling. In the
 * filter's coordinates z[n] = g + G z[n+1] + r, so a draw needs no inverse, and keeps every exact
 * constraint. Immutable.
 */
public final class StateSampler {
  private final SquareRootSmoother pass;
  private final double[] lastVariances;

  /** Runs the filter. */
  public StateSampler(KalmanProblem problem) {
    pass = new SquareRootSmoother(problem);
    lastVariances = pass.forward(problem).variances;
  }

  /** Returns one path, by step and state. */
  public double[][] draw(RandomGenerator random) {
    int d = lastVariances.length;
    double[][] path = new double[pass.means.length / d][];
    double[] z =
        Arrays.stream(lastVariances).map(v -> Math.sqrt(v) * random.nextGaussian()).toArray();
    for (int n = path.length - 1; n >= 0; n--) {
      if (n < path.length - 1) {
        z =
            Matrices.plus(
                RowMatrices.vectorAt(pass.shifts, n, d),
                1,
                Matrices.apply(RowMatrices.vectorAt(pass.crosses, n, d * d), z));
        for (int j = 0; j < d; j++) {
          double shock = Math.sqrt(pass.remainders[(n * d + j) * d + j]) * random.nextGaussian();
          for (int i = j; i < d; i++) {
            z[i] += i == j ? shock : shock * pass.remainders[(n * d + i) * d + j];
          }
        }
      }
      path[n] =
          Matrices.plus(
              RowMatrices.vectorAt(pass.means, n, d),
              1,
              Matrices.apply(RowMatrices.vectorAt(pass.covariances, n, d * d), z));
    }
    return path;
  }
}
