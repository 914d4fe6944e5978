package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Mends a start N(m0, P0) that is far from the data. EM would explain the distance as noise in its
 * first iteration, and then stay in a poor local maximum with a huge Q or R.
 */
final class FarStart {
  /** A first state further than so many of P0's standard deviations from m0 contradicts them. */
  private static final double FAR = 5;

  /** P0 is multiplied by this to leave the first state to the data. */
  private static final double DIFFUSE = 1e12;

  private FarStart() {}

  /** Returns whether the smoothed first state is improbable under m0 and P0. */
  static boolean isNeeded(KalmanPosterior posterior) {
    KalmanParameters system = posterior.problem().system();
    double[] distance = Matrices.plus(posterior.mean(0), -1, system.initialMean());
    double[][] prior = system.initialCovariance().matrix();
    return IntStream.range(0, distance.length)
        .anyMatch(i -> !system.diffuse()[i] && distance[i] * distance[i] > FAR * FAR * prior[i][i]);
  }

  /**
   * Finds a sequence's first state from a wide start, and returns the system with m0 moved there,
   * or else with P0 widened to reach it.
   */
  static KalmanParameters apply(KalmanProblem problem, boolean moveMean) {
    KalmanParameters system = problem.system();
    int d = system.states();
    double[] mean = system.initialMean();
    double[][] covariance = RowMatrices.copy(system.initialCovariance().matrix());
    double[][] wide =
        Arrays.stream(covariance)
            .map(row -> Matrices.scaled(DIFFUSE, row))
            .toArray(double[][]::new);
    KalmanProblem diffuse =
        problem.with(system.withStart(mean, FactoredCovariance.of("P0", wide, d)));
    double[] found = SquareRootSmoother.smooth(diffuse).means();
    double[] first =
        IntStream.range(0, d).mapToDouble(i -> system.diffuse()[i] ? mean[i] : found[i]).toArray();
    if (moveMean) {
      return system.withStart(first, system.initialCovariance());
    }
    for (int i = 0; i < d; i++) {
      covariance[i][i] += (first[i] - mean[i]) * (first[i] - mean[i]);
    }
    return system.withStart(mean, FactoredCovariance.of("P0", covariance, d));
  }
}
