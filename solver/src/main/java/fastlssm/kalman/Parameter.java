package fastlssm.kalman;

/** A part of a system that EM can learn or hold fixed. */
public enum Parameter {
  /** A. */
  DYNAMICS,
  /** C. */
  LOADINGS,
  /** Q. */
  STATE_NOISE,
  /** R. */
  OBSERVATION_NOISE,
  /** m0. */
  INITIAL_MEAN,
  /** P0. */
  INITIAL_COVARIANCE
}
