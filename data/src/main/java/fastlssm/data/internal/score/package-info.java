/** What the scores share. */
@NullMarked
package fastlssm.data.internal.score;

import org.jspecify.annotations.NullMarked;
