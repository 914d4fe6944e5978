/** What the models share. Not API. */
@NullMarked
package fastlssm.internal;

import org.jspecify.annotations.NullMarked;
