package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.Congruence;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.rotation.DenseInverse;
import fastlssm.kernels.internal.rotation.RotationTerms;
import java.util.List;

/** The change of latent basis x → R x, C → C R⁻¹, A → R A R⁻¹ (section 5 of the paper). */
public final class Rotation {

  private final Arithmetic arithmetic;
  private final int d;
  private final double[] r;
  private final double[] inverse;
  private final double logDeterminant;

  /** Wraps an invertible R. */
  public Rotation(Arithmetic arithmetic, int d, double[] r) {
    this.arithmetic = arithmetic;
    this.d = d;
    this.r = r;
    inverse = r.clone();
    logDeterminant = new DenseInverse(ScalarArithmetic.INSTANCE, d).invert(inverse);
  }

  /** Returns a rotation that raises the bound, or at worst the identity. */
  public static Rotation maximising(
      Arithmetic arithmetic, Parameters q, Moments moments, Prior prior) {
    int d = q.dimension();
    return new Rotation(
        arithmetic, d, new RotationSearch(arithmetic, d, terms(q, moments, prior)).run());
  }

  /** Returns what the rotation kernel needs. */
  public static RotationTerms terms(Parameters q, Moments moments, Prior prior) {
    int d = q.dimension();
    int series = q.loadings().size();
    double[] shift = Matrices.apply(prior.initialPrecision(), prior.initialMean());
    return new RotationTerms(
        (double) (moments.steps() + moments.sequences() - series - d),
        moments.innovations(q.dynamics().mean()),
        Matrices.dot(q.dynamics().covariance(), moments.before()),
        prior.initialPrecision(),
        moments.initialSecond(),
        Matrices.outer(shift, moments.initialMean()),
        q.dynamics().mean(),
        q.dynamics().covariance(),
        q.loadingsGram(),
        prior.dynamicsRelevance().shape() + d / 2.0,
        prior.dynamicsRelevance().rate(),
        prior.loadingsRelevance().shape() + series / 2.0,
        prior.loadingsRelevance().rate());
  }

  /** Rotates the states' sums. */
  public Moments apply(Moments moments) {
    return moments.rotated(r, logDeterminant);
  }

  /** Rotates C and A, and brings their relevances up to date. */
  public Parameters apply(Parameters q, Prior prior, SeriesLoop loop) {
    double[] inverseT = Matrices.transpose(d, inverse);
    GaussianRows[] loadings = new GaussianRows[q.loadings().size()];
    loop.run(
        loadings.length,
        d,
        () -> {
          Congruence congruence = new Congruence(arithmetic, d, inverse);
          return m -> {
            GaussianRows row = q.loadings().get(m);
            loadings[m] =
                new GaussianRows(
                    d,
                    Matrices.apply(inverseT, row.mean()),
                    congruence.of(row.covariance()),
                    row.logDeterminant() - 2 * logDeterminant);
          };
        });
    // One factor for all rows keeps them independent with one covariance, and ⟨AᵀA⟩ exact.
    double factor = Matrices.dot(r, r) / d;
    GaussianRows a = q.dynamics();
    GaussianRows dynamics =
        new GaussianRows(
            d,
            Matrices.multiply(d, Matrices.multiply(d, r, a.mean()), inverse),
            Matrices.scaled(factor, Matrices.congruence(d, inverseT, a.covariance())),
            a.logDeterminant() + d * Math.log(factor) - 2 * logDeterminant);
    return new Parameters(
            List.of(loadings),
            q.loadingsRelevance(),
            dynamics,
            q.dynamicsRelevance(),
            q.noise(),
            q.persistence())
        .updateLoadingsRelevance(prior)
        .updateDynamicsRelevance(prior);
  }
}
