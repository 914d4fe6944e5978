/** Hiding readings from a model, and scoring its estimates of them. Not API. */
@NullMarked
package fastlssm.internal.holdout;

import org.jspecify.annotations.NullMarked;
