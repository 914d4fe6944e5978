package fastlssm.internal.hierarchy;

import java.util.List;

/**
 * All the parameters.
 *
 * @param levels from the top down
 * @param noise σ², above 0
 */
public record Theta(List<Dynamics> levels, double noise) {}
