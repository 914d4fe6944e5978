package fastlssm.internal.hierarchy;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;

/**
 * One level's parameters: θₜ = Aθₜ₋₁ + (I − A)pₜ + N(0, Σ), where pₜ is the parent's state at the
 * same step, and 0 at the top. At the first step θ ~ N(mean, covariance), whatever the parent.
 *
 * @param transition A, d × d; G at the top. It may be 0 or I.
 * @param noise Σ, positive definite
 * @param initialMean the mean at the first step
 * @param initialCovariance the covariance there, positive definite
 */
public record Dynamics(
    double[] transition, double[] noise, double[] initialMean, double[] initialCovariance) {
  /** Checks and copies a caller's matrices, which are arrays of rows. */
  public static Dynamics checked(
      double[][] transition, double[][] noise, double[] initialMean, double[][] initialCovariance) {
    int d = initialMean.length;
    return new Dynamics(
        Matrices.flat("the transition", transition, d, d),
        definite("the noise", noise, d),
        Matrices.vector("the initial mean", initialMean, d),
        definite("the initial covariance", initialCovariance, d));
  }

  static double[] definite(String name, double[][] matrix, int d) {
    double[] flat = Matrices.flat(name, matrix, d, d);
    Matrices.requireSymmetric(name, d, flat);
    if (Cholesky.of(d, flat).isEmpty()) {
      throw new IllegalArgumentException(name + " is not positive definite");
    }
    return Matrices.symmetrised(d, flat);
  }
}
