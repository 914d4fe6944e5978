/** The work behind {@link fastlssm.online}: variational updates over a sliding window of states. */
@NullMarked
package fastlssm.internal.online;

import org.jspecify.annotations.NullMarked;
