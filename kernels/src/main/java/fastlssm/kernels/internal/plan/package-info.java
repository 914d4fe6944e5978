/** Choosing a back end and a number of threads for a job, and running its parts. */
@NullMarked
package fastlssm.kernels.internal.plan;

import org.jspecify.annotations.NullMarked;
