/** Kernels that treat each series alone, with one series in each lane. */
@NullMarked
package fastlssm.kernels.internal.series;

import org.jspecify.annotations.NullMarked;
