/** The JSON reader and writer, for saved models and the command line. */
@NullMarked
package fastlssm.internal.json;

import org.jspecify.annotations.NullMarked;
