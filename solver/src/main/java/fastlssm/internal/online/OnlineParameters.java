package fastlssm.internal.online;

import fastlssm.GammaPrior;
import fastlssm.internal.Cholesky;
import fastlssm.internal.Gamma;
import fastlssm.internal.Matrices;
import fastlssm.online.OnlineModel;
import fastlssm.online.OnlinePriors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * The posterior of the parameters.
 *
 * @param loadings q of each row of C, followed by the series' offset if it has one
 * @param noise q(λ) for each series; all the same unless they have their own units
 * @param dynamics ⟨A⟩
 * @param dynamicsCovariance the covariance of each row of A
 * @param process q(γ)
 * @param origin q(μ₀)
 * @param initial q(γ₀)
 */
public record OnlineParameters(
    List<Normal> loadings,
    List<Gamma> noise,
    double[] dynamics,
    double[] dynamicsCovariance,
    Gamma process,
    Normal origin,
    Gamma initial) {
  /** How much of a series' prior variance a random start takes for noise. */
  private static final double FIRST_NOISE = 0.1;

  /** The most states that a model may have. */
  public static final int MAX_DIMENSION = 1000;

  /** Returns the number of a series' coefficients: its loadings, then its offset if it has one. */
  static int width(OnlineModel model) {
    return model.latentDimension() + (model.ownUnits() ? 1 : 0);
  }

  /** Returns ν₀, which is zero unless the priors give it. */
  static double[] initialMean(OnlineModel model) {
    return Arrays.copyOf(
        model.priors().initialMean().stream().mapToDouble(v -> v).toArray(),
        model.latentDimension());
  }

  static Gamma gamma(GammaPrior prior) {
    return new Gamma(prior.shape(), prior.rate());
  }

  /** Returns the priors themselves. */
  static OnlineParameters prior(OnlineModel model, List<SeriesPrior> series) {
    int d = model.latentDimension();
    OnlinePriors priors = model.priors();
    Gamma initial = gamma(priors.initialPrecision());
    return new OnlineParameters(
        series.stream().map(s -> Normal.isotropic(s.centre(), 1 / s.precision())).toList(),
        series.stream().map(SeriesPrior::noise).toList(),
        new double[d * d],
        Matrices.identity(d, 1 / priors.dynamicsPrecision()),
        gamma(priors.processPrecision()),
        Normal.isotropic(initialMean(model), initial.meanReciprocal() / priors.initialWeight()),
        initial);
  }

  /** Returns a start with random loadings. With zero loadings, no update would ever move them. */
  static OnlineParameters random(OnlineModel model, List<SeriesPrior> series) {
    int d = model.latentDimension();
    Random random = new Random(model.seed());
    List<Normal> loadings = new ArrayList<>();
    List<Gamma> noise = new ArrayList<>();
    for (SeriesPrior prior : series) {
      double[] mean = prior.centre().clone();
      for (int i = 0; i < d; i++) {
        mean[i] = random.nextGaussian() / Math.sqrt(d * prior.precision());
      }
      loadings.add(Normal.isotropic(mean, 0));
      noise.add(new Gamma(1, FIRST_NOISE / prior.precision()));
    }
    OnlineParameters prior = prior(model, series);
    return new OnlineParameters(
        loadings,
        noise,
        prior.dynamics,
        new double[d * d],
        prior.process,
        prior.origin,
        prior.initial);
  }

  /** Returns the result of updating each factor in turn. */
  OnlineParameters updatedFrom(OnlineModel model, List<SeriesPrior> series, OnlineStatistics sums) {
    List<Normal> rows = new ArrayList<>();
    List<Gamma> noises = new ArrayList<>();
    Gamma shared = gamma(model.priors().noisePrecision());
    for (int m = 0; m < series.size(); m++) {
      SeriesStatistics own = sums.series.get(m);
      rows.add(series.get(m).posterior(own, noise.get(m).mean()));
      double errors = own.errors(rows.get(m));
      noises.add(series.get(m).noise().given((double) own.count, errors));
      shared = shared.given((double) own.count, errors);
    }
    int d = model.latentDimension();
    OnlinePriors priors = model.priors();
    double[] covariance =
        Normal.factor(
                d,
                Matrices.plus(
                    Matrices.identity(d, priors.dynamicsPrecision()), process.mean(), sums.before))
            .inverse();
    double[] mean = Matrices.scaled(process.mean(), Matrices.multiply(d, sums.cross, covariance));
    double weight = priors.initialWeight();
    Normal start =
        Normal.isotropic(
            Matrices.scaled(
                1 / (weight + 1), Matrices.plus(sums.first.mean(), weight, initialMean(model))),
            1 / ((weight + 1) * initial.mean()));
    return new OnlineParameters(
        rows,
        model.ownUnits() ? noises : Collections.nCopies(series.size(), shared),
        mean,
        covariance,
        gamma(priors.processPrecision())
            .given((sums.states - 1.0) * d, Matrices.trace(d, innovations(mean, covariance, sums))),
        start,
        gamma(priors.initialPrecision()).given(2 * d, initialErrors(model, start, sums)));
  }

  /** Returns Σ ⟨(zₙ − A zₙ₋₁)(zₙ − A zₙ₋₁)ᵀ⟩ for this mean and row covariance of A. */
  static double[] innovations(double[] mean, double[] covariance, OnlineStatistics sums) {
    int d = sums.last.mean().length;
    double[] out =
        Matrices.plus(
            sums.after, -2, Matrices.multiply(d, mean, Matrices.transpose(d, sums.cross)));
    out = Matrices.plus(out, 1, Matrices.congruence(d, mean, sums.before));
    return Matrices.symmetrised(
        d, Matrices.plus(out, 1, Matrices.identity(d, Matrices.dot(covariance, sums.before))));
  }

  /** Returns ⟨τ₀ |μ₀ − ν₀|² + |z₁ − μ₀|²⟩. */
  static double initialErrors(OnlineModel model, Normal origin, OnlineStatistics sums) {
    return model.priors().initialWeight() * origin.squaresAbout(initialMean(model))
        + sums.first.squaresAbout(origin.mean())
        + Matrices.trace(model.latentDimension(), origin.covariance());
  }

  /**
   * Returns a start in the basis where the innovations are isotropic, as the model has them. The
   * plain updates creep towards that basis, and fixed states would hold them back from it.
   */
  OnlineParameters whitened(OnlineStatistics sums) {
    int d = origin.mean().length;
    double[] spread =
        Matrices.scaled(
            process.mean() / (sums.states - 1), innovations(dynamics, dynamicsCovariance, sums));
    Cholesky factor = Normal.factor(d, spread);
    double[] upper = Matrices.transpose(d, factor.lower());
    double[] inverse = Matrices.multiply(d, upper, factor.inverse());
    int width = loadings.get(0).mean().length;
    double[] change = Matrices.identity(width, 1);
    for (int i = 0; i < d; i++) {
      System.arraycopy(upper, i * d, change, i * width, d);
    }
    return new OnlineParameters(
        loadings.stream()
            .map(
                c ->
                    new Normal(
                        Matrices.apply(change, c.mean()),
                        Matrices.congruence(width, change, c.covariance())))
            .toList(),
        noise,
        Matrices.multiply(d, inverse, Matrices.multiply(d, dynamics, factor.lower())),
        Matrices.congruence(d, upper, dynamicsCovariance),
        process,
        origin,
        initial);
  }

  /** Returns ⟨AᵀA⟩. */
  double[] dynamicsSquare() {
    int d = origin.mean().length;
    return Matrices.plus(
        Matrices.multiply(d, Matrices.transpose(d, dynamics), dynamics), d, dynamicsCovariance);
  }

  /** Returns the moments of the first state, before any reading. */
  Normal firstState() {
    double[] spread = Matrices.identity(origin.mean().length, initial.meanReciprocal());
    return new Normal(origin.mean(), Matrices.plus(origin.covariance(), 1, spread));
  }

  /** Returns the moments of A z + noise. */
  Normal stateAfter(Normal state) {
    int d = state.mean().length;
    double variance = Matrices.dot(dynamicsCovariance, state.second()) + process.meanReciprocal();
    return new Normal(
        Matrices.apply(dynamics, state.mean()),
        Matrices.plus(
            Matrices.congruence(d, dynamics, state.covariance()),
            1,
            Matrices.identity(d, variance)));
  }
}
