/** Learns a state-space model one row at a time. Start at {@link fastlssm.online.OnlineModel}. */
@NullMarked
package fastlssm.online;

import org.jspecify.annotations.NullMarked;
