package fastlssm.internal.hierarchy;

import java.util.List;

/**
 * All the parameters.
 *
 * @param levels from the top down
 * @param noise σ², above 0
 */
public record TreeParameters(List<Dynamics> levels, double noise) {
  /** Checks a caller's parameters against the design. */
  public static TreeParameters checked(Design design, List<Dynamics> levels, double noiseVariance) {
    if (levels.size() < 2) {
      throw new IllegalArgumentException("a hierarchy has at least 2 levels, not " + levels.size());
    }
    for (int l = 0; l < levels.size(); l++) {
      int d = levels.get(l).initialMean().length;
      if (d != design.dimension()) {
        throw new IllegalArgumentException(
            "level %s has %s coefficients, but the model has %s"
                .formatted(l, d, design.coefficients()));
      }
    }
    if (!(noiseVariance > 0 && Double.isFinite(noiseVariance))) {
      throw new IllegalArgumentException(
          "the noise variance must be finite and above 0, not " + noiseVariance);
    }
    return new TreeParameters(levels, noiseVariance);
  }
}
