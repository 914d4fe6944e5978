package fastlssm.internal.variables;

import java.util.random.RandomGenerator;

/**
 * What all series share in one draw.
 *
 * @param states a draw of the latent states, by step and dimension
 * @param random the source of each series' own errors
 */
public record Draw(double[][] states, RandomGenerator random) {}
