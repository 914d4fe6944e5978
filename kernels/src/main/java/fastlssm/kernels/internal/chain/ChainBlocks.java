package fastlssm.kernels.internal.chain;

/**
 * The part of a chain's precision Ψ that is the same at every step. All matrices are square.
 *
 * @param first Ψ[0,0]
 * @param middle Ψ[t,t] between the ends
 * @param last Ψ[T−1,T−1], if T is above 1
 * @param coupling K = −Ψ[t,t+1]
 */
public record ChainBlocks(double[] first, double[] middle, double[] last, double[] coupling) {}
