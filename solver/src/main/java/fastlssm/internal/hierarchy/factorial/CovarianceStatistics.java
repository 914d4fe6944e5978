package fastlssm.internal.hierarchy.factorial;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.TreeStatistics;

/**
 * What the covariances of some nodes add to the E-step's sums, over σ². The sums of the later steps
 * are those of v = θₜ₋₁ − pₜ and the innovation ξ, from which u = Av + ξ follows.
 */
final class CovarianceStatistics {
  /** Σ Cov θ at the first step. */
  final double[] first;

  /** Σ Cov v, once symmetrised. */
  final double[] vv;

  /** The sum of the matrices D for which Cov(ξ, v) = ΣD. */
  final double[] cross;

  /** The sum of the matrices −W for which Cov ξ = Σ − ΣWΣ. */
  final double[] shrinkage;

  /** Σ xᵀ(Cov θ)x. */
  double squaredErrors;

  /** What stands for the log-determinant of the posterior's precision in Bethe's entropy. */
  double logDeterminant;

  /**
   * Σ tr(message · Cov p) over the messages sent, less Σ tr(message · Cov θ) over those received.
   * Over all levels it is zero at the fixed point. Elsewhere half of it is the Lagrange term that
   * makes the error of Bethe's log-likelihood second order, so that loose E-steps can be compared.
   */
  double disagreement;

  private final int d;

  CovarianceStatistics(int d) {
    this.d = d;
    first = new double[d * d];
    vv = new double[d * d];
    cross = new double[d * d];
    shrinkage = new double[d * d];
  }

  void add(CovarianceStatistics other) {
    Matrices.add(1, other.first, first);
    Matrices.add(1, other.vv, vv);
    Matrices.add(1, other.cross, cross);
    Matrices.add(1, other.shrinkage, shrinkage);
    squaredErrors += other.squaredErrors;
    logDeterminant += other.logDeterminant;
    disagreement += other.disagreement;
  }

  /**
   * Returns a level's sums, given those of its means alone.
   *
   * @param transitions the number of nodes times T − 1
   */
  TreeStatistics.Level around(
      TreeStatistics.Level means, ScaledDynamics prior, double transitions, double noise) {
    double[] a = prior.a();
    double[] v = Matrices.symmetrised(d, vv.clone());
    double[] xv = Matrices.multiply(d, prior.noise(), cross);
    double[] xx =
        Matrices.plus(Matrices.congruence(d, prior.noise(), shrinkage), transitions, prior.noise());
    double[] mixed = Matrices.symmetrised(d, Matrices.multiply(d, a, Matrices.transpose(d, xv)));
    double[] uu = Matrices.plus(Matrices.plus(Matrices.congruence(d, a, v), 2, mixed), 1, xx);
    double[] uv = Matrices.plus(Matrices.multiply(d, a, v), 1, xv);
    return new TreeStatistics.Level(
        means.first(),
        Matrices.plus(means.firstSecond(), noise, first),
        Matrices.plus(means.uu(), noise, uu),
        Matrices.plus(means.uv(), noise, uv),
        Matrices.plus(means.vv(), noise, v));
  }
}
