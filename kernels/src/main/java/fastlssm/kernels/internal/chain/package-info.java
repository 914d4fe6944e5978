/** The block-tridiagonal solver, which is exact however a chain is cut into lanes and threads. */
@NullMarked
package fastlssm.kernels.internal.chain;

import org.jspecify.annotations.NullMarked;
