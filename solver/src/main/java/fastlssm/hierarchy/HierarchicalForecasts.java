package fastlssm.hierarchy;

import fastlssm.Panel;

/**
 * For each cell of some data, the forecast that was made before its step was seen. Both panels are
 * NaN where a covariate was missing.
 *
 * @param means the expected responses
 * @param standardDeviations those of the responses, noise included
 */
public record HierarchicalForecasts(Panel means, Panel standardDeviations) {}
