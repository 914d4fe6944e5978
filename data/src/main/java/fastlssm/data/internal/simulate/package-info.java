/** Simulators whose result is not a panel. */
@NullMarked
package fastlssm.data.internal.simulate;

import org.jspecify.annotations.NullMarked;
