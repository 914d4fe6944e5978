package fastlssm.kalman;

import fastlssm.internal.Matrices;
import fastlssm.internal.io.AtomicFile;
import fastlssm.internal.kalman.Equation;
import fastlssm.internal.kalman.KalmanParameters;
import fastlssm.internal.kalman.RowMatrices;
import fastlssm.internal.kalman.SystemFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear-Gaussian system with D states, M series and K known inputs. Immutable: matrices are
 * arrays of rows, and are copied in and out. Steps count from 0.
 *
 * <pre>
 * x[0] ~ N(m0, P0)
 * x[n] = A x[n−1] + b + B u[n] + N(0, Q)
 * y[n] = C x[n]   + d + E u[n] + N(0, R)
 * </pre>
 *
 * <p>The getters of a system that varies in time give the values at step 0; see {@link #at}.
 */
public final class LinearSystem {
  final KalmanParameters parameters;

  LinearSystem(KalmanParameters parameters) {
    this.parameters = parameters;
  }

  /**
   * Returns a constant system without intercepts or inputs. Q, R and P0 may be singular.
   *
   * @param dynamics A, D × D, which carries the state over one step
   * @param loadings C, M × D, in each series' units for each unit of a state
   * @param stateNoise Q, D × D, the covariance of the state's noise in one step
   * @param observationNoise R, M × M, the covariance of a row's noise, in the series' units squared
   * @param initialMean m0, D entries, the mean of the state at the first row
   * @param initialCovariance P0, D × D, its covariance
   * @throws IllegalArgumentException if a shape is wrong, an entry is not finite, or a covariance
   *     is not symmetric and positive semi-definite
   */
  public static LinearSystem of(
      double[][] dynamics,
      double[][] loadings,
      double[][] stateNoise,
      double[][] observationNoise,
      double[] initialMean,
      double[][] initialCovariance) {
    return new LinearSystem(
        KalmanParameters.checked(
            dynamics, loadings, stateNoise, observationNoise, initialMean, initialCovariance));
  }

  /**
   * Returns a system that varies in time. Entry n gives the move into step n and the reading at
   * step n. So entry 0's A, b, B and Q are unused, and only its m0 and P0 are used.
   *
   * @param steps a constant system for each step, all of one shape
   */
  public static LinearSystem varying(List<LinearSystem> steps) {
    if (steps.isEmpty()) {
      throw new IllegalArgumentException("a varying system needs at least one step");
    }
    KalmanParameters first = steps.get(0).parameters;
    Equation[] transitions = new Equation[steps.size()];
    Equation[] observations = new Equation[steps.size()];
    int n = 0;
    for (LinearSystem step : steps) {
      first.requireStage(step.parameters, n);
      transitions[n] = step.parameters.transition(0);
      observations[n++] = step.parameters.observation(0);
    }
    return new LinearSystem(first.withEquations(transitions, observations, true));
  }

  /**
   * Returns this system with the intercepts at every step.
   *
   * @param state b, D entries, in the states' units
   * @param observation d, M entries, in the series' units
   */
  public LinearSystem withIntercepts(double[] state, double[] observation) {
    double[] b = Matrices.vector("the state intercept b", state, states());
    double[] d = Matrices.vector("the observation intercept d", observation, series());
    return new LinearSystem(parameters.map(e -> e.withIntercept(b), e -> e.withIntercept(d)));
  }

  /**
   * Returns this system with the input matrices at every step.
   *
   * @param state B, D × K, the effect of each input on the state
   * @param observation E, M × K, the effect of each input on the readings
   */
  public LinearSystem withControls(double[][] state, double[][] observation) {
    int k = state.length == 0 ? 0 : state[0].length;
    double[][] b = RowMatrices.checked("the state control B", state, states(), k);
    double[][] e = RowMatrices.checked("the observation control E", observation, series(), k);
    return new LinearSystem(parameters.map(t -> t.withControl(b), o -> o.withControl(e)));
  }

  /**
   * Returns this system with an exact diffuse start: nothing is known of some states at step 0.
   * Their rows and columns of P0 become zero. The log-likelihood is then the diffuse one of Durbin
   * and Koopman.
   *
   * @param states the diffuse states, from 0; with none given, all are diffuse
   */
  public LinearSystem withDiffuseStart(int... states) {
    return new LinearSystem(
        parameters.withDiffuse(
            states.length == 0 ? IntStream.range(0, states()).toArray() : states));
  }

  /**
   * Reads a system that {@link #write} or a person wrote, as JSON.
   *
   * @param file has the keys A, C, Q, R, m0 and P0, and any of b, d, B, E and diffuse
   * @throws IllegalArgumentException if it is not such a file, with the key and the cause
   */
  public static LinearSystem read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return SystemFile.read(file.toString(), in);
    }
  }

  /**
   * Writes this system as JSON, whose numbers read back exactly.
   *
   * @param file is replaced, or else left as it was
   */
  public void write(Path file) throws IOException {
    AtomicFile.write(file, this::write);
  }

  /**
   * Writes this system as JSON.
   *
   * @param out stays open
   */
  public void write(OutputStream out) throws IOException {
    SystemFile.write(this, parameters, out);
  }

  /**
   * Returns the constant system with one step's matrices, and the same m0 and P0.
   *
   * @param step n, the row, from 0
   */
  public LinearSystem at(int step) {
    Equation[] transition = {parameters.transition(step)};
    Equation[] observation = {parameters.observation(step)};
    return new LinearSystem(parameters.withEquations(transition, observation, false));
  }

  /** Returns D, the length of the state. */
  public int states() {
    return parameters.states();
  }

  /** Returns M, the number of readings in a row. */
  public int series() {
    return parameters.series();
  }

  /** Returns K, the number of known inputs at each step. */
  public int inputs() {
    return parameters.inputs();
  }

  /** Returns A, D × D. */
  public double[][] dynamics() {
    return RowMatrices.copy(parameters.transition(0).matrix());
  }

  /** Returns C, M × D. */
  public double[][] loadings() {
    return RowMatrices.copy(parameters.observation(0).matrix());
  }

  /** Returns Q, the D × D covariance of the state's noise. */
  public double[][] stateNoise() {
    return RowMatrices.copy(parameters.transition(0).noise().matrix());
  }

  /** Returns R, the M × M covariance of a row's noise. */
  public double[][] observationNoise() {
    return RowMatrices.copy(parameters.observation(0).noise().matrix());
  }

  /** Returns m0, the D means of the first state. */
  public double[] initialMean() {
    return parameters.initialMean().clone();
  }

  /** Returns P0, the D × D covariance of the first state. */
  public double[][] initialCovariance() {
    return RowMatrices.copy(parameters.initialCovariance().matrix());
  }

  /** Returns the states that are diffuse at step 0, in rising order. */
  public int[] diffuseStates() {
    return parameters.diffuseStates();
  }

  /** Returns b, D entries. */
  public double[] stateIntercept() {
    return parameters.transition(0).intercept().clone();
  }

  /** Returns d, M entries. */
  public double[] observationIntercept() {
    return parameters.observation(0).intercept().clone();
  }

  /** Returns B, D × K. */
  public double[][] stateControl() {
    return RowMatrices.copy(parameters.transition(0).control());
  }

  /** Returns E, M × K. */
  public double[][] observationControl() {
    return RowMatrices.copy(parameters.observation(0).control());
  }
}
