/** Variational Bayesian EM for the state-space model. Not API. */
@NullMarked
package fastlssm.internal.vb;

import org.jspecify.annotations.NullMarked;
