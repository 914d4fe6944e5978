package fastlssm.kalman;

import fastlssm.internal.Matrices;
import fastlssm.internal.kalman.Equation;
import fastlssm.internal.kalman.KalmanParameters;
import fastlssm.internal.kalman.RowMatrices;
import java.util.List;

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
   * @param dynamics A, D × D
   * @param loadings C, M × D
   * @param stateNoise Q, D × D
   * @param observationNoise R, M × M
   * @param initialMean m0, the mean of the state at the first row
   * @param initialCovariance P0, its covariance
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

  /** Returns this system with the intercepts b (D entries) and d (M entries) at every step. */
  public LinearSystem withIntercepts(double[] state, double[] observation) {
    double[] b = Matrices.vector("the state intercept b", state, states());
    double[] d = Matrices.vector("the observation intercept d", observation, series());
    return new LinearSystem(parameters.map(e -> e.withIntercept(b), e -> e.withIntercept(d)));
  }

  /** Returns this system with the input matrices B (D × K) and E (M × K) at every step. */
  public LinearSystem withControls(double[][] state, double[][] observation) {
    int k = state.length == 0 ? 0 : state[0].length;
    double[][] b = RowMatrices.checked("the state control B", state, states(), k);
    double[][] e = RowMatrices.checked("the observation control E", observation, series(), k);
    return new LinearSystem(parameters.map(t -> t.withControl(b), o -> o.withControl(e)));
  }

  /** Returns the constant system with one step's matrices, and the same m0 and P0. */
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

  /** Returns A. */
  public double[][] dynamics() {
    return RowMatrices.copy(parameters.transition(0).matrix());
  }

  /** Returns C. */
  public double[][] loadings() {
    return RowMatrices.copy(parameters.observation(0).matrix());
  }

  /** Returns Q. */
  public double[][] stateNoise() {
    return RowMatrices.copy(parameters.transition(0).noise().matrix());
  }

  /** Returns R. */
  public double[][] observationNoise() {
    return RowMatrices.copy(parameters.observation(0).noise().matrix());
  }

  /** Returns m0. */
  public double[] initialMean() {
    return parameters.initialMean().clone();
  }

  /** Returns P0. */
  public double[][] initialCovariance() {
    return RowMatrices.copy(parameters.initialCovariance().matrix());
  }
}
