package fastlssm.internal.kalman;

import fastlssm.kalman.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The M-step. It maximises over each equation's coefficients, and then over its noise. */
final class KalmanMStep {
  /** The parts of one of the two equations, and their symbols. */
  private enum Side {
    STATE(
        Parameter.DYNAMICS,
        Parameter.STATE_INTERCEPT,
        Parameter.STATE_CONTROL,
        Parameter.STATE_NOISE,
        "AbBQ"),
    READING(
        Parameter.LOADINGS,
        Parameter.OBSERVATION_INTERCEPT,
        Parameter.OBSERVATION_CONTROL,
        Parameter.OBSERVATION_NOISE,
        "CdER");

    final Parameter matrix;
    final Parameter intercept;
    final Parameter control;
    final Parameter noise;
    private final String symbols;

    Side(
        Parameter matrix, Parameter intercept, Parameter control, Parameter noise, String symbols) {
      this.matrix = matrix;
      this.intercept = intercept;
      this.control = control;
      this.noise = noise;
      this.symbols = symbols;
    }

    List<Parameter> parts() {
      return List.of(matrix, intercept, control, noise);
    }

    String symbol(Parameter part) {
      return String.valueOf(symbols.charAt(parts().indexOf(part)));
    }

    Equation first(KalmanParameters system) {
      return this == STATE ? system.transition(1) : system.observation(0);
    }

    KalmanParameters map(KalmanParameters system, UnaryOperator<Equation> change) {
      return this == STATE ? system.map(change, e -> e) : system.map(e -> e, change);
    }
  }

  private final Unknowns unknowns;

  KalmanMStep(Unknowns unknowns) {
    this.unknowns = unknowns;
  }

  /** Refuses problems in which something to be learned has no update. */
  void check(List<KalmanProblem> problems) {
    KalmanParameters system = problems.get(0).system();
    if (learnsAny(Side.STATE) && problems.stream().allMatch(problem -> problem.steps() < 2)) {
      throw new IllegalArgumentException("learning A or Q needs at least two steps");
    }
    if (problems.stream().allMatch(problem -> problem.readingCount() == 0)) {
      throw new IllegalArgumentException("the data have no readings to learn from");
    }
    for (int n = 0; n < system.length(); n++) {
      if (n > 1) {
        requireSame(Side.STATE, system.transition(1), system.transition(n), n);
      }
      Equation observation = system.observation(n);
      requireSame(Side.READING, system.observation(0), observation, n);
      if (unknowns.diagonal() && !observation.noise().diagonal()) {
        throw new IllegalArgumentException("R is to be kept diagonal, but starts as a full matrix");
      }
    }
  }

  private boolean learnsAny(Side side) {
    return side.parts().stream().anyMatch(unknowns::learns);
  }

  private void requireSame(Side side, Equation first, Equation other, int step) {
    String noise = side.symbol(side.noise);
    if (learnsAny(side) && !Arrays.deepEquals(first.noise().matrix(), other.noise().matrix())) {
      throw new IllegalArgumentException(
          noise
              + " changes at step "
              + step
              + ", so hold "
              + side.symbol(side.matrix)
              + " and "
              + noise
              + " fixed");
    }
    boolean[] same = {
      Arrays.deepEquals(first.matrix(), other.matrix()),
      Arrays.equals(first.intercept(), other.intercept()),
      Arrays.deepEquals(first.control(), other.control())
    };
    for (int k = 0; k < same.length; k++) {
      if (!same[k] && unknowns.learns(side.parts().get(k))) {
        String symbol = side.symbol(side.parts().get(k));
        throw new IllegalArgumentException(
            symbol + " changes at step " + step + ", so hold " + symbol + " fixed");
      }
    }
  }

  /** Returns a system with a higher expected log density of the states and readings. */
  KalmanParameters apply(List<KalmanPosterior> states) {
    KalmanParameters system = states.get(0).problem().system();
    for (Side side : Side.values()) {
      system = coefficients(side, states, system);
      if (unknowns.learns(side.noise)) {
        String name = side.symbol(side.noise);
        FactoredCovariance noise =
            HeldCovariance.of(
                name,
                side.first(system).noise(),
                sums(side, states, system, unknowns.diagonal()).noise(name),
                unknowns.free(side.noise, system));
        system = side.map(system, e -> e.withNoise(noise));
      }
    }
    return start(states, system);
  }

  private KalmanParameters coefficients(
      Side side, List<KalmanPosterior> states, KalmanParameters system) {
    List<Parameter> parts = side.parts().subList(0, 3);
    String name =
        parts.stream().filter(unknowns::learns).map(side::symbol).collect(Collectors.joining(", "));
    if (name.isEmpty()) {
      return system;
    }
    int d = system.states();
    Equation first = side.first(system);
    boolean[][] free = new boolean[first.matrix().length][d + 1 + system.inputs()];
    int column = 0;
    for (Parameter part : parts) {
      boolean[][] own = unknowns.free(part, system);
      for (int i = 0; i < free.length; i++) {
        System.arraycopy(own[i], 0, free[i], column, own[i].length);
      }
      column += own[0].length;
    }
    double[][] change = sums(side, states, system, true).change(name, free, first.noise());
    return side.map(system, e -> e.plus(change));
  }

  private static KalmanStatistics sums(
      Side side, List<KalmanPosterior> states, KalmanParameters system, boolean diagonal) {
    KalmanStatistics sums =
        new KalmanStatistics(
            side.first(system).matrix().length, system.states() + 1 + system.inputs());
    for (KalmanPosterior sequence : states) {
      if (side == Side.STATE) {
        sums.addTransitions(sequence, system);
      } else {
        sums.addReadings(sequence, system, diagonal);
      }
    }
    return sums;
  }

  private KalmanParameters start(List<KalmanPosterior> states, KalmanParameters system) {
    double[] mean = system.initialMean().clone();
    FactoredCovariance spread = system.initialCovariance();
    if (unknowns.learns(Parameter.INITIAL_MEAN)) {
      double[][] change =
          KalmanStatistics.ofStarts(states, mean)
              .change("m0", unknowns.free(Parameter.INITIAL_MEAN, system), spread);
      Arrays.setAll(mean, i -> mean[i] + change[i][0]);
    }
    if (unknowns.learns(Parameter.INITIAL_COVARIANCE)) {
      spread =
          HeldCovariance.of(
              "P0",
              spread,
              KalmanStatistics.ofStarts(states, mean).noise("P0"),
              unknowns.free(Parameter.INITIAL_COVARIANCE, system));
    }
    return system.withStart(mean, spread);
  }
}
