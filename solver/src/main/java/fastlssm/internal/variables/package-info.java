/**
 * The way from the user's series to the model's and back: outliers, ranges, angles and totals. Not
 * API.
 */
@NullMarked
package fastlssm.internal.variables;

import org.jspecify.annotations.NullMarked;
