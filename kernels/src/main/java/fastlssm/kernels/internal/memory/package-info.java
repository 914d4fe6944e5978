/** How numbers lie in flat arrays: lane order, packed triangles, gaps, and the limits on size. */
@NullMarked
package fastlssm.kernels.internal.memory;

import org.jspecify.annotations.NullMarked;
