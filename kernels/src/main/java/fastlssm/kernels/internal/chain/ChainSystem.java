package fastlssm.kernels.internal.chain;

/**
 * A block-tridiagonal system Ψμ = v in ordinary row-major arrays.
 *
 * @param diagonal Ψ[n,n], d × d each; only the lower triangle is read
 * @param upper Ψ[n,n+1], d × d each, or a single block
 * @param shared whether {@code upper} is a single block, which holds for every step
 * @param right v[n], d doubles each
 */
public record ChainSystem(double[] diagonal, double[] upper, boolean shared, double[] right) {}
