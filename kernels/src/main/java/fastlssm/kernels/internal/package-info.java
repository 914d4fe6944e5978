/** The kernels' implementation. Not API: anything here may change in any release. */
@NullMarked
package fastlssm.kernels.internal;

import org.jspecify.annotations.NullMarked;
