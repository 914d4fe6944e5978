package fastlssm.kalman;

/** A part of a system that EM can learn or hold fixed. */
public enum Parameter {
  /** A, the D × D matrix that carries the state over one step. */
  DYNAMICS,
  /** C, the M × D matrix from the state to the readings. */
  LOADINGS,
  /** Q, the D × D covariance of the state's noise. */
  STATE_NOISE,
  /** R, the M × M covariance of a row's noise. */
  OBSERVATION_NOISE,
  /** m0, the D means of the first state. */
  INITIAL_MEAN,
  /** P0, the D × D covariance of the first state. */
  INITIAL_COVARIANCE,
  /** b, the D intercepts of the state. It is learned only if that is asked for. */
  STATE_INTERCEPT,
  /** d, the M intercepts of the readings. It is learned only if that is asked for. */
  OBSERVATION_INTERCEPT,
  /** B, the D × K effect of the inputs on the state. It is learned only if that is asked for. */
  STATE_CONTROL,
  /** E, the M × K effect of the inputs on the readings. It is learned only if that is asked for. */
  OBSERVATION_CONTROL
}
