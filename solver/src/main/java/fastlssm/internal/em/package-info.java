/** The EM loop and the execution settings that every model shares. Not API. */
@NullMarked
package fastlssm.internal.em;

import org.jspecify.annotations.NullMarked;
