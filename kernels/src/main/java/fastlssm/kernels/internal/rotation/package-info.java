/** The lower bound as a function of a rotation of the latent space, and its gradient. */
@NullMarked
package fastlssm.kernels.internal.rotation;

import org.jspecify.annotations.NullMarked;
