/** The smoother for readings with gaps, fused with the sums of its sufficient statistics. */
@NullMarked
package fastlssm.kernels.internal.masked;

import org.jspecify.annotations.NullMarked;
