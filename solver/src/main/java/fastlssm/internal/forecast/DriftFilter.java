package fastlssm.internal.forecast;

import fastlssm.kernels.internal.backend.Arithmetic;
import java.util.List;

/**
 * The Kalman filters of many {@link Drift} models on one series, with a model in each lane. The
 * series has no gaps, so the gains depend only on its age, and all series share them. Immutable.
 */
final class DriftFilter {
  /** The gains of this age serve for all later ones. */
  static final int OLDEST = 2048;

  final List<Drift> models;
  final int lanes;
  private final Arithmetic arithmetic;
  private final double[] damping;
  private final double[] persistence;

  /** By age, state (ℓ, b, u) and lane. */
  private final double[][][] gains;

  private final double[][] covariances;

  /** Prepares for series of at most so many steps. */
  DriftFilter(Arithmetic arithmetic, List<Drift> models, int steps) {
    this.arithmetic = arithmetic;
    this.models = models;
    lanes = models.size();
    damping = models.stream().mapToDouble(Drift::damping).toArray();
    persistence = models.stream().mapToDouble(Drift::persistence).toArray();
    gains = new double[Math.min(steps, OLDEST)][3][lanes];
    covariances = models.stream().map(Drift::start).toArray(double[][]::new);
    for (double[][] gain : gains) {
      for (int k = 0; k < lanes; k++) {
        double[] one = models.get(k).step(covariances[k]);
        gain[0][k] = one[0];
        gain[1][k] = one[1];
        gain[2][k] = one[2];
      }
    }
  }

  /** Returns the variance of a model's error h steps after the oldest age, in its own units. */
  double variance(int lane, double h) {
    return models.get(lane).variance(covariances[lane], h);
  }

  /**
   * Takes in some steps of a series.
   *
   * @param states by state and lane; changed
   * @param age how many steps came before {@code from}
   */
  void run(double[][] states, int age, double[] series, int from, int to) {
    double[][] decays = {damping, persistence};
    for (int n = from; n < to; n++) {
      arithmetic.filterDrifts(
          series[n], states, decays, gains[Math.min(age + n - from, gains.length - 1)]);
    }
  }

  /** Returns a copy of some states as they stand after a few steps with no readings. */
  double[][] later(double[][] states, int steps) {
    double[][] copy = {states[0].clone(), states[1].clone(), states[2].clone()};
    for (int n = 0; n < steps; n++) {
      for (int k = 0; k < lanes; k++) {
        copy[0][k] += copy[1][k];
        copy[1][k] *= damping[k];
        copy[2][k] *= persistence[k];
      }
    }
    return copy;
  }
}
