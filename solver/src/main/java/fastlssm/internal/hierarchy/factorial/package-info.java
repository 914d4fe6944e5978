/**
 * The factorial approximation of the dynamic hierarchical model: expectation propagation with a
 * belief that is a product over the nodes, and its forward pass as a filter.
 *
 * <p>A node's step is θₜ = Aθₜ₋₁ + Bpₜ + ξ, with B = I − A, pₜ its parent's state and ξ ~ N(0, Σ).
 * Neither A nor B is ever inverted. A buffer whose name starts with {@code minus} holds the
 * negative of its matrix, since the kernels invert a difference.
 */
@NullMarked
package fastlssm.internal.hierarchy.factorial;

import org.jspecify.annotations.NullMarked;
