package fastlssm.internal.hierarchy;

import org.jspecify.annotations.Nullable;

/**
 * Which model EM learns.
 *
 * @param memory false to hold A = 0 below the top
 * @param fullTop whether all of G is free from the start
 * @param standardising null to standardise exactly when there is an intercept
 * @param shocks whether the model has {@link Shocks}; null to let the data decide
 */
public record TreeStructure(
    boolean memory, boolean fullTop, @Nullable Boolean standardising, @Nullable Boolean shocks) {}
