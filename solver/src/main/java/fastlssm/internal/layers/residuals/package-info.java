/** The AR(1) process that the latent states leave of each series. Not API. */
@NullMarked
package fastlssm.internal.layers.residuals;

import org.jspecify.annotations.NullMarked;
