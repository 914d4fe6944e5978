/** Self-contained HTML pages: a builder for any page, and the content of a fit's report. */
@NullMarked
package fastlssm.cli.report;

import org.jspecify.annotations.NullMarked;
