/** The work behind {@link fastlssm.kalman}: the two forms of the smoother, and EM. */
@NullMarked
package fastlssm.internal.kalman;

import org.jspecify.annotations.NullMarked;
