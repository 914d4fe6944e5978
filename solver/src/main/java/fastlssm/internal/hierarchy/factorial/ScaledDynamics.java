package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.TreeParameters;

/**
 * A level's dynamics with every covariance divided by σ², so that a response's precision is xxᵀ.
 *
 * @param a A
 * @param b I − A
 * @param noise Σ/σ²
 * @param noiseLogDeterminant log det (Σ/σ²)
 * @param initial the covariance at the first step, over σ²
 */
record ScaledDynamics(
    double[] a, double[] b, double[] noise, double noiseLogDeterminant, double[] initial) {
  /** Scales a level's parameters, and refuses a covariance that is not definite. */
  static ScaledDynamics of(TreeParameters parameters, int level, int d) {
    Dynamics dynamics = parameters.levels().get(level);
    double[] initial = Matrices.scaled(1 / parameters.noise(), dynamics.initialCovariance());
    double[] noise = Matrices.scaled(1 / parameters.noise(), dynamics.noise());
    Definite.factor(d, initial, level, 0);
    return new ScaledDynamics(
        dynamics.transition().clone(),
        Matrices.plus(Matrices.identity(d, 1), -1, dynamics.transition()),
        noise,
        Definite.factor(d, noise, level, 1).logDeterminant(),
        initial);
  }
}
