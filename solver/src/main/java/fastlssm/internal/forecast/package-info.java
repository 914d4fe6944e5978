/** The default fit's forecasts, and the backtests that settle them. See docs/forecasts.md. */
@NullMarked
package fastlssm.internal.forecast;

import org.jspecify.annotations.NullMarked;
