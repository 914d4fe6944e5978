/** The choice of back end, the block-tridiagonal solvers, and the errors that the kernels raise. */
@NullMarked
package fastlssm.kernels;

import org.jspecify.annotations.NullMarked;
