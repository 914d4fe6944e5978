package fastlssm.kalman;

import fastlssm.internal.kalman.Equation;
import fastlssm.internal.kalman.FactoredState;
import fastlssm.internal.kalman.KalmanParameters;
import fastlssm.internal.kalman.Places;

/**
 * The Kalman filter, one row at a time, in square-root form. It starts at step 0 with N(m0, P0):
 * call {@link #condition} with that step's readings, then {@link #predict} to move on. No method
 * allocates. Mutable, and not thread-safe.
 *
 * <p>An {@link IllegalArgumentException} leaves the filter as it was. After an {@link
 * ArithmeticException}, for a reading that the system rules out or an overflow, it refuses further
 * use.
 */
public final class KalmanFilter {
  private static final double[] NO_INPUTS = {};

  private final KalmanParameters system;
  private final FactoredState state;
  private long step;
  private boolean broken;

  private KalmanFilter(KalmanParameters system) {
    this.system = system;
    state = new FactoredState(system, Places.NUMBERED, false);
  }

  /**
   * Returns a filter at step 0, before any reading.
   *
   * @param system the matrices, with D states, M series and K inputs
   */
  public static KalmanFilter of(LinearSystem system) {
    return new KalmanFilter(system.parameters);
  }

  /** Moves to the next step of a system without inputs. */
  public void predict() {
    predict(NO_INPUTS);
  }

  /**
   * Moves to the next step.
   *
   * @param inputs u, that step's K inputs
   */
  public void predict(double[] inputs) {
    move(system.transition(step + 1), inputs);
  }

  /**
   * Moves to the next step with the A, b, B and Q of another constant system of the same shape.
   *
   * @param now a constant system with the same D, M and K
   * @param inputs u, that step's K inputs
   */
  public void predict(LinearSystem now, double[] inputs) {
    system.requireStage(now.parameters, step + 1);
    move(now.parameters.transition(0), inputs);
  }

  /**
   * Takes in readings of a system without inputs.
   *
   * @param readings y, M values in the series' units, with NaN for a gap
   * @return their log density, given all earlier readings
   */
  public double condition(double[] readings) {
    return condition(readings, NO_INPUTS);
  }

  /**
   * As {@link #condition(double[])}, given this step's K inputs.
   *
   * @param readings y, M values in the series' units, with NaN for a gap
   * @param inputs u, that step's K inputs
   */
  public double condition(double[] readings, double[] inputs) {
    return read(system.observation(step), readings, inputs);
  }

  /**
   * As {@link #condition(double[], double[])}, with the C, d, E and R of another system.
   *
   * @param now a constant system with the same D, M and K
   * @param readings y, M values in the series' units, with NaN for a gap
   * @param inputs u, that step's K inputs
   */
  public double condition(LinearSystem now, double[] readings, double[] inputs) {
    system.requireStage(now.parameters, step);
    return read(now.parameters.observation(0), readings, inputs);
  }

  /** Returns the current step, which is the number of predictions so far. */
  public long step() {
    return step;
  }

  /** Returns the log density of all readings so far. */
  public double logLikelihood() {
    requireSound();
    return state.logLikelihood();
  }

  /**
   * Writes the state's current mean into an array of D entries, and returns that array.
   *
   * @param out receives D means
   */
  public double[] mean(double[] out) {
    requireSound();
    requireLength("the mean", out.length, system.states());
    state.mean(out);
    return out;
  }

  /**
   * Writes the state's current covariance into a D × D array, and returns that array.
   *
   * @param out receives D rows of D
   */
  public double[][] covariance(double[][] out) {
    requireSound();
    requireLength("a column of the covariance", out.length, system.states());
    for (double[] row : out) {
      requireLength("a row of the covariance", row.length, system.states());
    }
    state.covariance(out);
    return out;
  }

  private void move(Equation transition, double[] inputs) {
    requireSound();
    requireInputs(inputs, step + 1);
    broken = true;
    state.predict(transition, inputs, ++step);
    broken = false;
  }

  private double read(Equation observation, double[] readings, double[] inputs) {
    requireSound();
    requireInputs(inputs, step);
    requireLength("the readings", readings.length, system.series());
    for (int m = 0; m < readings.length; m++) {
      if (Double.isInfinite(readings[m])) {
        throw new IllegalArgumentException(
            "series " + m + " is " + readings[m] + " at step " + step + "; a gap is NaN");
      }
    }
    broken = true;
    double density = state.condition(observation, readings, inputs, step);
    broken = false;
    return density;
  }

  private void requireInputs(double[] inputs, long at) {
    requireLength("the inputs", inputs.length, system.inputs());
    for (int k = 0; k < inputs.length; k++) {
      if (!Double.isFinite(inputs[k])) {
        throw new IllegalArgumentException("input " + k + " is " + inputs[k] + " at step " + at);
      }
    }
  }

  private static void requireLength(String what, int length, int expected) {
    if (length != expected) {
      throw new IllegalArgumentException(
          what + " must have " + expected + " entries, not " + length);
    }
  }

  private void requireSound() {
    if (broken) {
      throw new IllegalStateException("the filter failed at step " + step + "; start a new one");
    }
  }
}
