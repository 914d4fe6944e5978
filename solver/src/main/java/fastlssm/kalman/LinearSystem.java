package fastlssm.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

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
  private final Equation[] transitions;
  private final Equation[] observations;
  private final boolean varies;
  final double[] start;
  final Covariance spread;

  private LinearSystem(
      Equation[] transitions,
      Equation[] observations,
      boolean varies,
      double[] start,
      Covariance spread) {
    this.transitions = transitions;
    this.observations = observations;
    this.varies = varies;
    this.start = start;
    this.spread = spread;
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
    int d = dynamics.length;
    int m = loadings.length;
    if (d == 0 || m == 0) {
      throw new IllegalArgumentException((d == 0 ? "A" : "C") + " has no rows");
    }
    Equation transition =
        Equation.of(Rows.checked("A", dynamics, d, d), Covariance.of("Q", stateNoise, d));
    Equation observation =
        Equation.of(Rows.checked("C", loadings, m, d), Covariance.of("R", observationNoise, m));
    return new LinearSystem(
        new Equation[] {transition},
        new Equation[] {observation},
        false,
        Matrices.vector("m0", initialMean, d),
        Covariance.of("P0", initialCovariance, d));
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
    LinearSystem first = steps.get(0);
    Equation[] transitions = new Equation[steps.size()];
    Equation[] observations = new Equation[steps.size()];
    int n = 0;
    for (LinearSystem step : steps) {
      first.requireStage(step, n);
      transitions[n] = step.transition(0);
      observations[n++] = step.observation(0);
    }
    return new LinearSystem(transitions, observations, true, first.start, first.spread);
  }

  /** Returns this system with the intercepts b (D entries) and d (M entries) at every step. */
  public LinearSystem withIntercepts(double[] state, double[] observation) {
    double[] b = Matrices.vector("the state intercept b", state, states());
    double[] d = Matrices.vector("the observation intercept d", observation, series());
    return map(e -> e.withIntercept(b), e -> e.withIntercept(d));
  }

  /** Returns this system with the input matrices B (D × K) and E (M × K) at every step. */
  public LinearSystem withControls(double[][] state, double[][] observation) {
    int k = state.length == 0 ? 0 : state[0].length;
    double[][] b = Rows.checked("the state control B", state, states(), k);
    double[][] e = Rows.checked("the observation control E", observation, series(), k);
    return map(t -> t.withControl(b), o -> o.withControl(e));
  }

  /** Returns the constant system with one step's matrices, and the same m0 and P0. */
  public LinearSystem at(int step) {
    Equation[] transition = {transition(step)};
    return new LinearSystem(transition, new Equation[] {observation(step)}, false, start, spread);
  }

  /** Returns D, the length of the state. */
  public int states() {
    return start.length;
  }

  /** Returns M, the number of readings in a row. */
  public int series() {
    return observations[0].matrix().length;
  }

  /** Returns K, the number of known inputs at each step. */
  public int inputs() {
    return observations[0].control()[0].length;
  }

  /** Returns A. */
  public double[][] dynamics() {
    return Rows.copy(transitions[0].matrix());
  }

  /** Returns C. */
  public double[][] loadings() {
    return Rows.copy(observations[0].matrix());
  }

  /** Returns Q. */
  public double[][] stateNoise() {
    return Rows.copy(transitions[0].noise().matrix());
  }

  /** Returns R. */
  public double[][] observationNoise() {
    return Rows.copy(observations[0].noise().matrix());
  }

  /** Returns m0. */
  public double[] initialMean() {
    return start.clone();
  }

  /** Returns P0. */
  public double[][] initialCovariance() {
    return Rows.copy(spread.matrix());
  }

  boolean varies() {
    return varies;
  }

  /** Returns the number of steps described; 1 for a constant system. */
  int length() {
    return transitions.length;
  }

  Equation transition(long step) {
    return transitions[index(step)];
  }

  Equation observation(long step) {
    return observations[index(step)];
  }

  private int index(long step) {
    if (step < 0 || (varies && step >= length())) {
      throw new IllegalArgumentException("the system has no matrices for step " + step);
    }
    return varies ? (int) step : 0;
  }

  LinearSystem map(UnaryOperator<Equation> transition, UnaryOperator<Equation> observation) {
    return new LinearSystem(
        Arrays.stream(transitions).map(transition).toArray(Equation[]::new),
        Arrays.stream(observations).map(observation).toArray(Equation[]::new),
        varies,
        start,
        spread);
  }

  LinearSystem withStart(double[] mean, Covariance covariance) {
    return new LinearSystem(transitions, observations, varies, mean, covariance);
  }

  /** Refuses a system that cannot stand for one step of this one. */
  void requireStage(LinearSystem stage, long step) {
    if (stage.varies
        || stage.states() != states()
        || stage.series() != series()
        || stage.inputs() != inputs()) {
      throw new IllegalArgumentException(
          "the system for step "
              + step
              + " must be constant, with "
              + states()
              + " states, "
              + series()
              + " series and "
              + inputs()
              + " inputs");
    }
  }
}
