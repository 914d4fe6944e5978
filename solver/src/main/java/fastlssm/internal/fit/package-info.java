/**
 * The driver of the variational fit, which runs a list of layers, and the model that it finds. Not
 * API.
 */
@NullMarked
package fastlssm.internal.fit;

import org.jspecify.annotations.NullMarked;
