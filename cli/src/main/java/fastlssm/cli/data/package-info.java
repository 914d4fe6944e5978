/** Simulated panels, and scoring on hidden cells. */
@NullMarked
package fastlssm.cli.data;

import org.jspecify.annotations.NullMarked;
