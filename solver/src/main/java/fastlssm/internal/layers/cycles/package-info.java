/** Regression on harmonics. Not API. */
@NullMarked
package fastlssm.internal.layers.cycles;

import org.jspecify.annotations.NullMarked;
