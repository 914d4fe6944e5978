/**
 * The variational E-step of the dynamic hierarchical model.
 *
 * <p>Every precision and right-hand side here is multiplied by σ². The responses' terms are then
 * xxᵀ and xy, which never change, and the inverse of a precision is a covariance over σ².
 */
@NullMarked
package fastlssm.internal.hierarchy.variational;

import org.jspecify.annotations.NullMarked;
