/** Writing results. */
@NullMarked
package fastlssm.cli.output;

import org.jspecify.annotations.NullMarked;
