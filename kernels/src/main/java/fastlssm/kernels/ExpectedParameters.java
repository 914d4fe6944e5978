package fastlssm.kernels;

import fastlssm.kernels.internal.memory.Arguments;

/**
 * The expectations that q(X) depends on, in the model xₙ = A xₙ₋₁ + N(0, I), yₙₘ = cₘᵀxₙ + N(0,
 * 1/τₘ), x₀ ~ N(m₀, Λ₀⁻¹). For known parameters they are the parameters' own products. Matrices are
 * row-major, and no array is copied.
 *
 * @param weightedLoadings ⟨τₘcₘ⟩ for each series: M·D doubles
 * @param weightedGrams the symmetric ⟨τₘcₘcₘᵀ⟩ for each series: M·D·D doubles
 * @param dynamics ⟨A⟩: D·D doubles
 * @param dynamicsGram the symmetric ⟨AᵀA⟩: D·D doubles
 * @param initialMean m₀: D doubles
 * @param initialPrecision the symmetric Λ₀: D·D doubles
 */
@SuppressWarnings("ArrayRecordComponent")
public record ExpectedParameters(
    double[] weightedLoadings,
    double[] weightedGrams,
    double[] dynamics,
    double[] dynamicsGram,
    double[] initialMean,
    double[] initialPrecision) {
  void check(int d, int series) {
    Arguments.finite("weightedLoadings", weightedLoadings, (long) series * d);
    Arguments.finite("weightedGrams", weightedGrams, (long) series * d * d);
    Arguments.finite("dynamics", dynamics, (long) d * d);
    Arguments.finite("dynamicsGram", dynamicsGram, (long) d * d);
    Arguments.finite("initialMean", initialMean, d);
    Arguments.finite("initialPrecision", initialPrecision, (long) d * d);
  }

  /** Returns Λ₀m₀. */
  double[] initialShift() {
    int d = initialMean.length;
    double[] shift = new double[d];
    for (int p = 0; p < d * d; p++) {
      shift[p / d] += initialPrecision[p] * initialMean[p % d];
    }
    return shift;
  }
}
