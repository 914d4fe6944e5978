package fastlssm.online;

import fastlssm.internal.online.OnlineParameters;
import fastlssm.internal.online.OnlinePosterior;
import fastlssm.internal.online.OnlineState;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The settings of an online variational Kalman filter for xₙ = C zₙ + noise, zₙ = A zₙ₋₁ + noise,
 * with unknown C, A and noise precisions. Immutable, and safe to share between threads.
 */
public final class OnlineModel {

  private final int dimension;
  private final OnlinePriors priors;
  private final long seed;
  private final int lag;
  private final int warmUp;
  private final boolean ownUnits;
  private final boolean outliers;

  private OnlineModel(
      int dimension,
      OnlinePriors priors,
      long seed,
      int lag,
      int warmUp,
      boolean ownUnits,
      boolean outliers) {
    if (dimension < 1 || dimension > OnlineParameters.MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "the latent dimension must be from 1 to %s, not %s"
              .formatted(OnlineParameters.MAX_DIMENSION, dimension));
    }
    if (lag < 1 || warmUp < 1) {
      throw new IllegalArgumentException(
          "the lag and the warm-up must be at least 1, not " + lag + " and " + warmUp);
    }
    int given = priors.initialMean().size();
    if (given != 0 && given != dimension) {
      throw new IllegalArgumentException(
          "initialMean must have " + dimension + " entries, but has " + given);
    }
    this.dimension = dimension;
    this.priors = priors;
    this.seed = seed;
    this.lag = lag;
    this.warmUp = warmUp;
    this.ownUnits = ownUnits;
    this.outliers = outliers;
  }

  /**
   * Returns a model with D states, the default priors, and one noise precision for all series.
   *
   * @param dimension D, from 1 to 1,000
   */
  public static OnlineModel withLatentDimension(int dimension) {
    return new OnlineModel(dimension, OnlinePriors.DEFAULT, 0, 8, 256, false, true);
  }

  /**
   * Returns a copy with other priors.
   *
   * @param priors those of C, A, the noise precisions and the first state
   */
  public OnlineModel withPriors(OnlinePriors priors) {
    return new OnlineModel(dimension, priors, seed, lag, warmUp, ownUnits, outliers);
  }

  /**
   * Returns a copy with another seed for the random first loadings. The default is 0.
   *
   * @param seed any number; equal seeds give equal results
   */
  public OnlineModel withSeed(long seed) {
    return new OnlineModel(dimension, priors, seed, lag, warmUp, ownUnits, outliers);
  }

  /**
   * Returns a copy in which each row revises so many of the latest states. The default is 8.
   *
   * @param lag in rows, at least 1
   */
  public OnlineModel withLag(int lag) {
    return new OnlineModel(dimension, priors, seed, lag, warmUp, ownUnits, outliers);
  }

  /**
   * Returns a copy that revises all states until it has so many rows. The default is 256.
   *
   * @param rows at least 1, counted from the first row with a reading
   */
  public OnlineModel withWarmUp(int rows) {
    return new OnlineModel(dimension, priors, seed, lag, rows, ownUnits, outliers);
  }

  /**
   * Returns a copy in which each series has, or has not, its own offset and noise precision, with
   * priors in units of its running standard deviation. It suits raw readings. The default is false.
   *
   * @param ownUnits false to use the numbers as given
   */
  public OnlineModel withOwnUnits(boolean ownUnits) {
    return new OnlineModel(dimension, priors, seed, lag, warmUp, ownUnits, outliers);
  }

  /**
   * Returns a copy that does, or does not, treat as a gap a reading that is absurd under its own
   * prediction and that the other series do not share. The default is true.
   *
   * @param outliers false to trust every reading
   * @see OnlineFilter#outliers
   */
  public OnlineModel withOutliers(boolean outliers) {
    return new OnlineModel(dimension, priors, seed, lag, warmUp, ownUnits, outliers);
  }

  /**
   * Returns a new filter for series with these names, which must differ.
   *
   * @param series M names, in the order of a row
   */
  public OnlineFilter start(List<String> series) {
    return new OnlineFilter(
        this, series, OnlineState.of(OnlinePosterior.initial(this, series.size())));
  }

  /**
   * Returns a new filter for so many series, named "1", "2" and so on.
   *
   * @param series M, at least 1
   */
  public OnlineFilter start(int series) {
    return start(IntStream.rangeClosed(1, series).mapToObj(Integer::toString).toList());
  }

  /** Returns D, the length of the state. */
  public int latentDimension() {
    return dimension;
  }

  /** Returns the priors. */
  public OnlinePriors priors() {
    return priors;
  }

  /** Returns the seed of the first loadings. */
  public long seed() {
    return seed;
  }

  /** Returns how many states a row revises. */
  public int lag() {
    return lag;
  }

  /** Returns for how many rows all states are revised. */
  public int warmUp() {
    return warmUp;
  }

  /** Returns whether each series has its own offset, scale and noise precision. */
  public boolean ownUnits() {
    return ownUnits;
  }

  /** Returns whether outliers are left out. */
  public boolean outliers() {
    return outliers;
  }
}
