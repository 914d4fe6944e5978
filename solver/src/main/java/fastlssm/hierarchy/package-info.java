/**
 * Bakker and Heskes' dynamic hierarchical model: many related series, each a regression whose
 * coefficients drift around those of its group. Start at {@link
 * fastlssm.hierarchy.HierarchicalModel}.
 */
@NullMarked
package fastlssm.hierarchy;

import org.jspecify.annotations.NullMarked;
