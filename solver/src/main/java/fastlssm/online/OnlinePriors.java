package fastlssm.online;

import fastlssm.GammaPrior;
import java.util.List;
import java.util.Objects;

/**
 * The priors of an {@link OnlineModel}. Immutable.
 *
 * @param loadingsPrecision β₀, the precision about 0 of each entry of C
 * @param noisePrecision a₀ and b₀, for the precision λ of a reading
 * @param dynamicsPrecision δ₀, the precision about 0 of each entry of A
 * @param processPrecision c₀ and d₀, for the precision γ of a state given the one before
 * @param initialMean ν₀, the mean of the first state's mean μ₀: D numbers, or none for zero
 * @param initialWeight τ₀, so that μ₀ has precision τ₀γ₀
 * @param initialPrecision e₀ and f₀, for the precision γ₀ of the first state
 */
public record OnlinePriors(
    double loadingsPrecision,
    GammaPrior noisePrecision,
    double dynamicsPrecision,
    GammaPrior processPrecision,
    List<Double> initialMean,
    double initialWeight,
    GammaPrior initialPrecision) {
  /** Priors for readings of order 1: a₀ = b₀ = 0.001, ν₀ = 0, and 1 for all the others. */
  public static final OnlinePriors DEFAULT =
      new OnlinePriors(
          1,
          new GammaPrior(1e-3, 1e-3),
          1,
          new GammaPrior(1, 1),
          List.of(),
          1,
          new GammaPrior(1, 1));

  /** Checks the priors. */
  public OnlinePriors {
    requirePositive("loadingsPrecision", loadingsPrecision);
    requirePositive("dynamicsPrecision", dynamicsPrecision);
    requirePositive("initialWeight", initialWeight);
    Objects.requireNonNull(noisePrecision, "noisePrecision");
    Objects.requireNonNull(processPrecision, "processPrecision");
    Objects.requireNonNull(initialPrecision, "initialPrecision");
    initialMean = List.copyOf(initialMean);
    if (!initialMean.stream().allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("initialMean must be finite, not " + initialMean);
    }
  }

  private static void requirePositive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be positive and finite, not " + value);
    }
  }
}
