package fastlssm.kernels.internal.masked;

/**
 * What one series' autoregressive residual needs, beyond the sums that white noise does.
 *
 * <p>With r = y − cᵀx, the sum of the squared shocks is Σ r² − φ·linear + φ²·quadratic.
 *
 * @param starts the number of readings that do not directly follow another
 * @param linear 2 Σ rₙ₋₁rₙ, over the pairs of consecutive readings
 * @param quadratic Σ hₙrₙ², where hₙ is the number of readings next to reading n, less one
 */
public record LagSums(long starts, Form linear, Form quadratic) {
  /**
   * The expected value of a sum, as the function squares − 2cᵀweighted + cᵀ second c of c.
   *
   * @param squares the part that is free of c
   * @param weighted d numbers
   * @param second a symmetric d × d matrix
   */
  public record Form(double squares, double[] weighted, double[] second) {}
}
