package fastlssm.internal.hierarchy;

/**
 * One level's parameters: θₜ = Aθₜ₋₁ + (I − A)pₜ + N(0, Σ), where pₜ is the parent's state at the
 * same step, and 0 at the top. At the first step θ ~ N(mean, covariance), whatever the parent.
 *
 * @param transition A, d × d; G at the top. It may be 0 or I.
 * @param noise Σ, positive definite
 * @param initialMean the mean at the first step
 * @param initialCovariance the covariance there, positive definite
 */
public record Dynamics(
    double[] transition, double[] noise, double[] initialMean, double[] initialCovariance) {}
