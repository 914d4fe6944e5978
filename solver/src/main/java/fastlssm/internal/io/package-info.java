/** Writing files so that a failure loses nothing. */
@NullMarked
package fastlssm.internal.io;

import org.jspecify.annotations.NullMarked;
