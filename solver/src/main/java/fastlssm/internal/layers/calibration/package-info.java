/** The correction of error bars on held-out readings. Not API. */
@NullMarked
package fastlssm.internal.layers.calibration;

import org.jspecify.annotations.NullMarked;
