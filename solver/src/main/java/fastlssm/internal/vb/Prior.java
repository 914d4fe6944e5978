package fastlssm.internal.vb;

import fastlssm.internal.Gamma;

/**
 * The model's fixed quantities.
 *
 * @param dynamicsRelevance p(α)
 * @param loadingsRelevance p(γ)
 * @param noise p(τ)
 * @param noiseFloor a variance; each reading adds half of it to the rate of its series' p(τ)
 * @param initialMean m₀
 * @param initialPrecision Λ₀
 */
public record Prior(
    Gamma dynamicsRelevance,
    Gamma loadingsRelevance,
    Gamma noise,
    double noiseFloor,
    double[] initialMean,
    double[] initialPrecision) {

  /** Returns p(τ) for a series with this many readings. */
  Gamma noise(double count) {
    return new Gamma(noise.shape(), noise.rate() + 0.5 * count * noiseFloor);
  }
}
