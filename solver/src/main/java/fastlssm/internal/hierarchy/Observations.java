package fastlssm.internal.hierarchy;

/**
 * The data: y[i,t] = θ[i,t]ᵀx[i,t] + noise.
 *
 * @param tree the hierarchy
 * @param steps T, at least 1
 * @param d the number of covariates
 * @param responses y at i·T + t, with NaN for a gap
 * @param covariates x at (i·T + t)·d; finite wherever y is, and possibly NaN elsewhere
 */
public record Observations(Tree tree, int steps, int d, double[] responses, double[] covariates) {}
