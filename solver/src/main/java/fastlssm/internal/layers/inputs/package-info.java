/** The regression of each series on known inputs. */
@NullMarked
package fastlssm.internal.layers.inputs;

import org.jspecify.annotations.NullMarked;
