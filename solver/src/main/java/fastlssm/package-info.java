/**
 * Luttinen's variational Bayesian linear state-space model, and the panels that it is fitted to.
 */
@NullMarked
package fastlssm;

import org.jspecify.annotations.NullMarked;
