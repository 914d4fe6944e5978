/** The layers of the default fit, one in each file. Not API. */
@NullMarked
package fastlssm.internal.layers;

import org.jspecify.annotations.NullMarked;
