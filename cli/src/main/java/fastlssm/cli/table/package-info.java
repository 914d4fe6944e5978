/** Reading tables. */
@NullMarked
package fastlssm.cli.table;

import org.jspecify.annotations.NullMarked;
