package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import fastlssm.kalman.Parameter;
import java.util.Arrays;
import java.util.Set;

/**
 * The M-step.
 *
 * @param held what stays as it is
 * @param diagonal whether R is kept diagonal
 */
public record KalmanMStep(Set<Parameter> held, boolean diagonal) {
  /** Refuses a problem in which something to be learned has no closed-form update. */
  void check(KalmanProblem problem) {
    KalmanParameters system = problem.system();
    boolean transitions = learns(Parameter.DYNAMICS) || learns(Parameter.STATE_NOISE);
    if (transitions && problem.steps() < 2) {
      throw new IllegalArgumentException("learning A or Q needs at least two steps");
    }
    if (problem.readingCount() == 0) {
      throw new IllegalArgumentException("the data have no readings to learn from");
    }
    for (int n = 0; n < system.length(); n++) {
      if (n > 1) {
        requireSame(system.transition(1), system.transition(n), n, true);
      }
      Equation observation = system.observation(n);
      requireSame(system.observation(0), observation, n, false);
      if (diagonal && !observation.noise().diagonal()) {
        throw new IllegalArgumentException("R is to be kept diagonal, but starts as a full matrix");
      }
    }
  }

  private void requireSame(Equation first, Equation other, int step, boolean transition) {
    String matrix = transition ? "A" : "C";
    String noise = transition ? "Q" : "R";
    boolean learnsMatrix = learns(transition ? Parameter.DYNAMICS : Parameter.LOADINGS);
    boolean learnsNoise = learns(transition ? Parameter.STATE_NOISE : Parameter.OBSERVATION_NOISE);
    if ((learnsMatrix || learnsNoise)
        && !Arrays.deepEquals(first.noise().matrix(), other.noise().matrix())) {
      throw new IllegalArgumentException(
          noise + " changes at step " + step + ", so hold " + matrix + " and " + noise + " fixed");
    }
    if (learnsMatrix && !Arrays.deepEquals(first.matrix(), other.matrix())) {
      throw new IllegalArgumentException(
          matrix + " changes at step " + step + ", so hold " + matrix + " fixed");
    }
  }

  /** Returns the system that maximises the expected log density of the states and readings. */
  KalmanParameters apply(KalmanPosterior states) {
    KalmanParameters system = states.problem().system();
    if (learns(Parameter.DYNAMICS)) {
      double[][] a =
          KalmanStatistics.ofTransitions(states, system)
              .regression("A", system.transition(1).matrix());
      system = system.map(e -> e.withMatrix(a), e -> e);
    }
    if (learns(Parameter.STATE_NOISE)) {
      FactoredCovariance q = KalmanStatistics.ofTransitions(states, system).noise("Q");
      system = system.map(e -> e.withNoise(q), e -> e);
    }
    if (learns(Parameter.LOADINGS)) {
      double[][] c =
          KalmanStatistics.ofReadings(states, system, true)
              .regression("C", system.observation(0).matrix());
      system = system.map(e -> e, e -> e.withMatrix(c));
    }
    if (learns(Parameter.OBSERVATION_NOISE)) {
      FactoredCovariance r = KalmanStatistics.ofReadings(states, system, diagonal).noise("R");
      system = system.map(e -> e, e -> e.withNoise(r));
    }
    double[] first = states.mean(0);
    double[] mean = learns(Parameter.INITIAL_MEAN) ? first : system.initialMean();
    if (!learns(Parameter.INITIAL_COVARIANCE)) {
      return system.withStart(mean, system.initialCovariance());
    }
    double[] error = Matrices.plus(first, -1, mean);
    double[][] spread = states.covariance(0);
    double[] scale = new double[mean.length];
    for (int i = 0; i < mean.length; i++) {
      Matrices.add(error[i], error, spread[i]);
      scale[i] = spread[i][i];
    }
    return system.withStart(mean, FactoredCovariance.ofSum("P0", spread, scale));
  }

  boolean learns(Parameter parameter) {
    return !held.contains(parameter);
  }
}
