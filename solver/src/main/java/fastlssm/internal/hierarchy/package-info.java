/**
 * Inference and learning in the dynamic hierarchical model. docs/hierarchy.md has the equations.
 */
@NullMarked
package fastlssm.internal.hierarchy;

import org.jspecify.annotations.NullMarked;
