package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.Theta;

/**
 * A level's dynamics with every covariance divided by σ², so that a response's precision is xxᵀ.
 *
 * @param a A
 * @param b I − A
 * @param noise Σ/σ²
 * @param noiseLogDeterminant log det (Σ/σ²)
 * @param initial the covariance at the first step, over σ²
 */
record Prior(double[] a, double[] b, double[] noise, double noiseLogDeterminant, double[] initial) {
  /** Scales a level's parameters, and refuses a covariance that is not definite. */
  static Prior of(Theta theta, int level, int d) {
    Dynamics dynamics = theta.levels().get(level);
    double[] initial = Matrices.scaled(1 / theta.noise(), dynamics.initialCovariance());
    double[] noise = Matrices.scaled(1 / theta.noise(), dynamics.noise());
    Definite.factor(d, initial, level, 0);
    return new Prior(
        dynamics.transition().clone(),
        Matrices.plus(Matrices.identity(d, 1), -1, dynamics.transition()),
        noise,
        Definite.factor(d, noise, level, 1).logDeterminant(),
        initial);
  }
}
