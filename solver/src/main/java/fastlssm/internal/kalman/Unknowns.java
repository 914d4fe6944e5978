package fastlssm.internal.kalman;

import fastlssm.kalman.Parameter;
import java.util.EnumSet;
import java.util.Set;

/**
 * Which entries of a system EM learns.
 *
 * @param wanted the parts that are learned unless they are held
 * @param held the parts that stay as they are
 * @param entries single entries that stay as they are
 * @param diagonal whether R is kept diagonal
 */
public record Unknowns(
    Set<Parameter> wanted, Set<Parameter> held, Set<Entry> entries, boolean diagonal) {
  /** A, C, Q, R, m0 and P0. */
  public static final Unknowns DEFAULT =
      new Unknowns(
          Set.copyOf(EnumSet.range(Parameter.DYNAMICS, Parameter.INITIAL_COVARIANCE)),
          Set.of(),
          Set.of(),
          false);

  /** One entry of a matrix. A vector is one column. */
  public record Entry(Parameter part, int row, int column) {}

  boolean learns(Parameter part) {
    return wanted.contains(part) && !held.contains(part);
  }

  boolean learnsAllOf(Parameter part) {
    return learns(part) && entries.stream().noneMatch(entry -> entry.part == part);
  }

  /** Returns which entries of a part are learned. A diffuse state has no m0 or P0 to learn. */
  boolean[][] free(Parameter part, KalmanParameters system) {
    int rows =
        switch (part) {
          case LOADINGS, OBSERVATION_NOISE, OBSERVATION_INTERCEPT, OBSERVATION_CONTROL ->
              system.series();
          default -> system.states();
        };
    int columns =
        switch (part) {
          case INITIAL_MEAN, STATE_INTERCEPT, OBSERVATION_INTERCEPT -> 1;
          case STATE_CONTROL, OBSERVATION_CONTROL -> system.inputs();
          case OBSERVATION_NOISE -> system.series();
          default -> system.states();
        };
    boolean[] diffuse = system.diffuse();
    boolean[][] free = new boolean[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        free[i][j] =
            learns(part)
                && switch (part) {
                  case OBSERVATION_NOISE -> i == j || !diagonal;
                  case INITIAL_MEAN -> !diffuse[i];
                  case INITIAL_COVARIANCE -> !diffuse[i] && !diffuse[j];
                  default -> true;
                };
      }
    }
    for (Entry entry : entries) {
      if (entry.part == part) {
        if (entry.row < 0 || entry.row >= rows || entry.column < 0 || entry.column >= columns) {
          throw new IllegalArgumentException(
              "%s is %s × %s, so it has no entry in row %s, column %s to hold"
                  .formatted(part, rows, columns, entry.row, entry.column));
        }
        free[entry.row][entry.column] = false;
        if (isCovariance(part)) {
          free[entry.column][entry.row] = false;
        }
      }
    }
    return free;
  }

  /**
   * Returns the number of entries that are learned. Those of a covariance count in one triangle.
   */
  int count(KalmanParameters system) {
    int count = 0;
    for (Parameter part : Parameter.values()) {
      boolean[][] free = free(part, system);
      for (int i = 0; i < free.length; i++) {
        for (int j = 0; j < (isCovariance(part) ? i + 1 : free[i].length); j++) {
          count += free[i][j] ? 1 : 0;
        }
      }
    }
    return count;
  }

  private static boolean isCovariance(Parameter part) {
    return part == Parameter.STATE_NOISE
        || part == Parameter.OBSERVATION_NOISE
        || part == Parameter.INITIAL_COVARIANCE;
  }
}
