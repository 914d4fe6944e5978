package fastlssm.internal.vb;

import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * q(C) q(γ) q(A) q(α) q(τ), and the update of each (equations 13 to 17 of the paper).
 *
 * @param loadings q(cₘ) for each series
 * @param loadingsRelevance q(γ) for each dimension
 * @param dynamics q(A)
 * @param dynamicsRelevance q(α) for each dimension
 * @param noise q(τ) for each series; in the joint model, τ is the precision of the residual's shock
 * @param persistence φ for each series in the joint model, whose residuals are AR(1) processes;
 *     empty in the paper's model, whose noise is white
 */
public record Parameters(
    List<GaussianRows> loadings,
    List<Gamma> loadingsRelevance,
    GaussianRows dynamics,
    List<Gamma> dynamicsRelevance,
    List<Gamma> noise,
    double[] persistence) {

  /** The largest φ. It keeps a residual's stationary variance finite. */
  public static final double MAX_PERSISTENCE = 0.9995;

  private static final double[] WHITE = {};

  /** Checks the persistence. */
  public Parameters {
    if (persistence.length != 0 && persistence.length != loadings.size()) {
      throw new IllegalArgumentException(
          persistence.length + " persistences were given for " + loadings.size() + " series");
    }
    for (int m = 0; m < persistence.length; m++) {
      if (!(persistence[m] >= 0 && persistence[m] <= MAX_PERSISTENCE)) {
        throw new IllegalArgumentException(
            "the persistence of series "
                + m
                + " is "
                + persistence[m]
                + ", outside 0 to "
                + MAX_PERSISTENCE);
      }
    }
  }

  /** Creates the parameters of the paper's model, whose noise is white. */
  public Parameters(
      List<GaussianRows> loadings,
      List<Gamma> loadingsRelevance,
      GaussianRows dynamics,
      List<Gamma> dynamicsRelevance,
      List<Gamma> noise) {
    this(loadings, loadingsRelevance, dynamics, dynamicsRelevance, noise, WHITE);
  }

  /** Returns the paper's start: C as given, rows of A ~ N(0, I), and precisions of mean 1. */
  public static Parameters startingFrom(int d, double[][] loadings) {
    List<GaussianRows> rows = new ArrayList<>();
    for (double[] row : loadings) {
      rows.add(new GaussianRows(d, row, new double[d * d], Double.NEGATIVE_INFINITY));
    }
    Gamma unit = new Gamma(1, 1);
    return new Parameters(
        rows,
        Collections.nCopies(d, unit),
        new GaussianRows(d, new double[d * d], Matrices.identity(d, 1), 0),
        Collections.nCopies(d, unit),
        Collections.nCopies(loadings.length, unit));
  }

  /** Returns D. */
  public int dimension() {
    return dynamics.d();
  }

  /** Returns whether the residuals are AR(1) processes, learned together with the states. */
  public boolean joint() {
    return persistence.length > 0;
  }

  /** Returns these with φ for each series, or with white noise if {@code phi} is empty. */
  public Parameters withPersistence(double[] phi) {
    return new Parameters(
        loadings, loadingsRelevance, dynamics, dynamicsRelevance, noise, phi.clone());
  }

  /** Updates C, γ, A, α, and then φ and τ, in that order. */
  public Parameters updatedFrom(Moments moments, Prior prior, SeriesLoop loop) {
    return updateLoadings(moments, loop)
        .updateLoadingsRelevance(prior)
        .updateDynamics(moments)
        .updateDynamicsRelevance(prior)
        .updateResiduals(moments, prior, loop);
  }

  /** Updates q(C). */
  public Parameters updateLoadings(Moments moments, SeriesLoop loop) {
    GaussianRows[] rows = new GaussianRows[loadings.size()];
    loop.run(
        rows.length,
        dimension(),
        () -> {
          RowSolver solver = new RowSolver(means(loadingsRelevance));
          return m -> rows[m] = loading(m, moments.shocks(m, this), solver);
        });
    return new Parameters(
        List.of(rows), loadingsRelevance, dynamics, dynamicsRelevance, noise, persistence);
  }

  private GaussianRows loading(int m, Moments.Series sums, RowSolver solver) {
    GaussianRows row = solver.solve(noise.get(m).mean(), sums.second(), sums.weighted());
    if (row == null) {
      throw Breakdown.inSeries(m, "its loadings are not determined");
    }
    return row;
  }

  /** Updates q(γ). */
  public Parameters updateLoadingsRelevance(Prior prior) {
    List<Gamma> updated = relevance(prior.loadingsRelevance(), loadings.size(), loadings);
    return new Parameters(loadings, updated, dynamics, dynamicsRelevance, noise, persistence);
  }

  /** Updates q(A). */
  public Parameters updateDynamics(Moments moments) {
    double[] weighted = Matrices.transpose(dimension(), moments.cross());
    GaussianRows updated =
        new RowSolver(means(dynamicsRelevance)).solve(1, moments.before(), weighted);
    if (updated == null) {
      throw Breakdown.overall("the dynamics are not determined");
    }
    return new Parameters(
        loadings, loadingsRelevance, updated, dynamicsRelevance, noise, persistence);
  }

  /** Updates q(α). */
  public Parameters updateDynamicsRelevance(Prior prior) {
    List<Gamma> updated = relevance(prior.dynamicsRelevance(), dimension(), List.of(dynamics));
    return new Parameters(loadings, loadingsRelevance, dynamics, updated, noise, persistence);
  }

  /** Updates φ, if the model is joint, together with q(τ). */
  public Parameters updateResiduals(Moments moments, Prior prior, SeriesLoop loop) {
    if (!joint()) {
      return updateNoise(moments, prior, loop);
    }
    double[] phi = new double[persistence.length];
    loop.run(phi.length, dimension(), () -> m -> phi[m] = bestPersistence(m, moments, prior));
    return withPersistence(phi).updateNoise(moments, prior, loop);
  }

  private double bestPersistence(int m, Moments moments, Prior prior) {
    Moments.Series sums = moments.series().get(m);
    Gamma tau = prior.noise((double) sums.count());
    return moments.lagsOf(m).bestPersistence(sums, loadings.get(m), tau, persistence[m]);
  }

  /** Updates q(τ). */
  public Parameters updateNoise(Moments moments, Prior prior, SeriesLoop loop) {
    Gamma[] updated = new Gamma[loadings.size()];
    loop.run(updated.length, dimension(), () -> m -> updated[m] = noise(m, moments, prior));
    return new Parameters(
        loadings, loadingsRelevance, dynamics, dynamicsRelevance, List.of(updated), persistence);
  }

  private Gamma noise(int m, Moments moments, Prior prior) {
    double count = (double) moments.series().get(m).count();
    Gamma tau = prior.noise(count).given(count, moments.squaredShocks(m, this));
    if (!(tau.rate() > 0 && Double.isFinite(tau.rate()))) {
      throw Breakdown.inSeries(m, "its noise is lost in rounding");
    }
    return tau;
  }

  /** Returns ⟨CᵀC⟩. */
  public double[] loadingsGram() {
    double[] gram = new double[dimension() * dimension()];
    for (GaussianRows row : loadings) {
      row.addGram(1, gram);
    }
    return gram;
  }

  /**
   * Returns, for each dimension, the share of its loadings' mean square that is mean and not
   * variance: near 1 where the data determine them, and near 0 where ARD has pruned it.
   */
  public double[] relevance() {
    int d = dimension();
    double[] squares = GaussianRows.squares(d, loadings);
    double[] share = new double[d];
    for (GaussianRows row : loadings) {
      for (int j = 0; j < d; j++) {
        share[j] += row.mean()[j] * row.mean()[j] / squares[j];
      }
    }
    return share;
  }

  private List<Gamma> relevance(Gamma prior, int rows, List<GaussianRows> blocks) {
    List<Gamma> updated = new ArrayList<>();
    for (double squares : GaussianRows.squares(dimension(), blocks)) {
      updated.add(prior.given(rows, squares));
    }
    return updated;
  }

  private static double[] means(List<Gamma> precisions) {
    double[] means = new double[precisions.size()];
    for (int j = 0; j < means.length; j++) {
      means[j] = precisions.get(j).mean();
    }
    return means;
  }
}
