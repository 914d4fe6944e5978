package fastlssm.internal.layers.cycles;

import fastlssm.Timeline;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Frequencies that are fitted or left out together.
 *
 * @param name what users call it
 * @param frequencies cycles for each unit of {@link Timeline#position}
 * @param given whether the user asked for it, so that it needs no test of significance
 */
public record Cycle(String name, double[] frequencies, boolean given) {
  /** The most periods that may be given, which bounds the size of the regression. */
  public static final int MOST_GIVEN = 16;

  private static final String SIDEBANDS = "seasonally changing daily";

  /** Returns the cycles that a record of so many steps could show. */
  public static List<Cycle> candidates(Timeline timeline, long steps, Candidates wanted) {
    double spacing = timeline.spacing();
    double span = (double) steps * spacing;
    List<Cycle> cycles = new ArrayList<>();
    for (double period : wanted.given()) {
      if (period > (double) steps) {
        throw new IllegalArgumentException(
            "a period of " + period + " steps is longer than the record, which has " + steps);
      }
      add(cycles, spacing, span, of(period, spacing, true));
    }
    wanted.found().forEach(period -> add(cycles, spacing, span, of(period, spacing, false)));
    if (wanted.calendar() && !(timeline instanceof Timeline.Numbers)) {
      boolean daily = span >= 3 && spacing < 0.5;
      boolean annual = span >= 0.6 * Season.YEAR;
      double a = 1 / Season.YEAR;
      if (daily) {
        add(cycles, spacing, span, new Cycle("daily", new double[] {1, 2, 3}, false));
      }
      if (annual) {
        add(cycles, spacing, span, new Cycle("annual", new double[] {a, 2 * a}, false));
      }
      if (daily && annual) {
        double[] sidebands = {1 - a, 1 + a, 2 - a, 2 + a, 3 - a, 3 + a};
        add(cycles, spacing, span, new Cycle(SIDEBANDS, sidebands, false));
      }
    }
    cycles.removeIf(cycle -> wanted.without().contains(cycle.name));
    return cycles;
  }

  private static Cycle of(double period, double spacing, boolean given) {
    double f = 1 / (period * spacing);
    return new Cycle(name(period), new double[] {f, 2 * f, 3 * f}, given);
  }

  /** Returns whether it comes round twice in a span. A daily cycle's sidebands take a year. */
  public boolean repeatsIn(double span) {
    return span * (name.equals(SIDEBANDS) ? 1 / Season.YEAR : frequencies[0]) > 1.99;
  }

  /** Returns the name of a cycle of so many steps. */
  public static String name(double period) {
    return BigDecimal.valueOf(period).stripTrailingZeros().toPlainString() + "-step";
  }

  /** Adds the frequencies that the steps can show, and that the span can tell from the others. */
  private static void add(List<Cycle> cycles, double spacing, double span, Cycle cycle) {
    double[] usable =
        Arrays.stream(cycle.frequencies)
            .filter(f -> f * spacing < 0.5 - 0.25 * spacing / span)
            .filter(
                f ->
                    cycles.stream()
                        .flatMapToDouble(c -> Arrays.stream(c.frequencies))
                        .noneMatch(other -> Math.abs(f - other) * span < 0.5))
            .toArray();
    if (usable.length > 0) {
      cycles.add(new Cycle(cycle.name, usable, cycle.given));
    }
  }

  /** Returns the regressors of several cycles, in order. */
  public static Harmonics harmonics(List<Cycle> cycles) {
    return new Harmonics(
        cycles.stream().flatMapToDouble(c -> Arrays.stream(c.frequencies)).toArray());
  }
}
