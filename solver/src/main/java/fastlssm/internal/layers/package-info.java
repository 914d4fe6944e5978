/** The layers around the state-space model: cycles, residuals, and calibrated error bars. */
@NullMarked
package fastlssm.internal.layers;

import org.jspecify.annotations.NullMarked;
