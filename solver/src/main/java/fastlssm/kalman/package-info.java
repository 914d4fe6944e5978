/**
 * The Kalman filter, the smoother and maximum-likelihood EM. Describe the model with a {@link
 * fastlssm.kalman.LinearSystem}, then use {@link fastlssm.kalman.Kalman} on a whole panel or {@link
 * fastlssm.kalman.KalmanFilter} on one row at a time.
 */
@NullMarked
package fastlssm.kalman;

import org.jspecify.annotations.NullMarked;
