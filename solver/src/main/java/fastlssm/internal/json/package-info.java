/** The reading and writing that all saved models share. */
@NullMarked
package fastlssm.internal.json;

import org.jspecify.annotations.NullMarked;
