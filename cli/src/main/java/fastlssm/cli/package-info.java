/** The commands. Their flags and files are API; these classes are not. */
@NullMarked
package fastlssm.cli;

import org.jspecify.annotations.NullMarked;
