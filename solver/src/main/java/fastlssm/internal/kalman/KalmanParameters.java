package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The matrices of a linear-Gaussian system. Nothing writes to the arrays.
 *
 * @param transitions the move into each step, or one for all steps
 * @param observations the reading at each step, or one for all steps
 * @param varies whether there are equations for each step
 * @param initialMean m0
 * @param initialCovariance P0, with zeros for the diffuse states
 * @param diffuse whether nothing is known of each state at the start
 */
public record KalmanParameters(
    Equation[] transitions,
    Equation[] observations,
    boolean varies,
    double[] initialMean,
    FactoredCovariance initialCovariance,
    boolean[] diffuse) {
  /** Checks and copies a caller's A, C, Q, R, m0 and P0. */
  public static KalmanParameters checked(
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
        Equation.of(
            RowMatrices.checked("A", dynamics, d, d), FactoredCovariance.of("Q", stateNoise, d));
    Equation observation =
        Equation.of(
            RowMatrices.checked("C", loadings, m, d),
            FactoredCovariance.of("R", observationNoise, m));
    return new KalmanParameters(
        new Equation[] {transition},
        new Equation[] {observation},
        false,
        Matrices.vector("m0", initialMean, d),
        FactoredCovariance.of("P0", initialCovariance, d),
        new boolean[d]);
  }

  /** Returns D. */
  public int states() {
    return initialMean.length;
  }

  /** Returns M. */
  public int series() {
    return observations[0].matrix().length;
  }

  /** Returns K. */
  public int inputs() {
    return observations[0].control()[0].length;
  }

  /** Returns the number of steps described; 1 for a constant system. */
  int length() {
    return transitions.length;
  }

  public Equation transition(long step) {
    return transitions[index(step)];
  }

  public Equation observation(long step) {
    return observations[index(step)];
  }

  private int index(long step) {
    if (step < 0 || (varies && step >= length())) {
      throw new IllegalArgumentException("the system has no matrices for step " + step);
    }
    return varies ? (int) step : 0;
  }

  /** Applies a change to the equations of every step. */
  public KalmanParameters map(
      UnaryOperator<Equation> transition, UnaryOperator<Equation> observation) {
    return withEquations(
        Arrays.stream(transitions).map(transition).toArray(Equation[]::new),
        Arrays.stream(observations).map(observation).toArray(Equation[]::new),
        varies);
  }

  /** Returns a system with other equations, and the same m0 and P0. */
  public KalmanParameters withEquations(
      Equation[] transitions, Equation[] observations, boolean varies) {
    return new KalmanParameters(
        transitions, observations, varies, initialMean, initialCovariance, diffuse);
  }

  KalmanParameters withStart(double[] mean, FactoredCovariance covariance) {
    return new KalmanParameters(transitions, observations, varies, mean, covariance, diffuse);
  }

  /** Returns a system in which some more states are diffuse. */
  public KalmanParameters withDiffuse(int[] states) {
    boolean[] more = diffuse.clone();
    double[][] rest = RowMatrices.copy(initialCovariance.matrix());
    for (int i : states) {
      if (i < 0 || i >= more.length) {
        throw new IllegalArgumentException(
            "the states are numbered from 0 to "
                + (more.length - 1)
                + ", so "
                + i
                + " cannot be diffuse");
      }
      more[i] = true;
      for (int j = 0; j < more.length; j++) {
        rest[i][j] = 0;
        rest[j][i] = 0;
      }
    }
    return new KalmanParameters(
        transitions,
        observations,
        varies,
        initialMean,
        FactoredCovariance.of("P0", rest, more.length),
        more);
  }

  /** Returns the diffuse states, in rising order. */
  public int[] diffuseStates() {
    return IntStream.range(0, diffuse.length).filter(i -> diffuse[i]).toArray();
  }

  /** Refuses a system that cannot stand for one step of this one. */
  public void requireStage(KalmanParameters stage, long step) {
    if (stage.varies
        || stage.states() != states()
        || stage.series() != series()
        || stage.inputs() != inputs()) {
      throw new IllegalArgumentException(
          "the system for step %s must be constant, with %s states, %s series and %s inputs"
              .formatted(step, states(), series(), inputs()));
    }
  }
}
