/**
 * The block operations, their scalar and SIMD implementations, and the workspace that they run in.
 */
@NullMarked
package fastlssm.kernels.internal.backend;

import org.jspecify.annotations.NullMarked;
