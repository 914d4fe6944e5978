package fastlssm.hierarchy;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Dynamics;

/**
 * The parameters that a level's nodes share: θₜ = pₜ + A(θₜ₋₁ − pₜ) + N(0, Σ), where pₜ is the
 * parent's state, and 0 at the top. Matrices are d × d arrays of rows. Immutable.
 */
public final class LevelDynamics {
  /** The same, flat. */
  final Dynamics flat;

  LevelDynamics(Dynamics flat) {
    this.flat = flat;
  }

  /**
   * Returns known parameters.
   *
   * @param transition A, d × d, the share of a deviation from the parent that lasts a step
   * @param noise Σ, d × d, the covariance of a step's noise, positive definite
   * @param initialMean m, the d means of a node's first state
   * @param initialCovariance S, its d × d covariance, positive definite
   */
  public static LevelDynamics of(
      double[][] transition, double[][] noise, double[] initialMean, double[][] initialCovariance) {
    return new LevelDynamics(Dynamics.checked(transition, noise, initialMean, initialCovariance));
  }

  /** Returns A, d × d. */
  public double[][] transition() {
    return rows(flat.transition());
  }

  /** Returns Σ, the d × d covariance of a step's noise. */
  public double[][] noise() {
    return rows(flat.noise());
  }

  /** Returns the mean of a node's first state. */
  public double[] initialMean() {
    return flat.initialMean().clone();
  }

  /** Returns the covariance of a node's first state. */
  public double[][] initialCovariance() {
    return rows(flat.initialCovariance());
  }

  private double[][] rows(double[] matrix) {
    return Matrices.rows(flat.initialMean().length, matrix);
  }
}
