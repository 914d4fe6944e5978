/** Finding spikes, fault codes and stuck stretches without a fitted model. Not API. */
@NullMarked
package fastlssm.internal.outliers;

import org.jspecify.annotations.NullMarked;
