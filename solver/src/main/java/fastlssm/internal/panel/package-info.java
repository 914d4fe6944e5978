/** Panels as the fit sees them: matched by name, summarised, and put on a common scale. Not API. */
@NullMarked
package fastlssm.internal.panel;

import org.jspecify.annotations.NullMarked;
