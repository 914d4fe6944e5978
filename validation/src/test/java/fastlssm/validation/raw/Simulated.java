package fastlssm.validation.raw;

import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Estimates;
import fastlssm.Fit;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import fastlssm.data.Score;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A simulated panel, and what a fit is given of it.
 *
 * @param truth every reading
 * @param given the same with gaps, and perhaps with faults
 */
record Simulated(Panel truth, Panel given) {
  static final StateSpaceModel DEFAULT = StateSpaceModel.withDefaults().withThreads(1);
  static final LocalDateTime START = LocalDateTime.of(2023, 2, 1, 0, 0);

  /** Returns series named s0, s1 and so on, with no gaps yet. Each cell is asked for once. */
  static Simulated of(int steps, int series, Panel.Cells cells) {
    Panel truth = Panel.of(steps, names(series), cells);
    return new Simulated(truth, truth);
  }

  static List<String> names(int series) {
    return IntStream.range(0, series).mapToObj(m -> "s" + m).toList();
  }

  /** Returns a stationary AR(1) process of variance 1. */
  static double[] autoregression(Random random, int steps, double persistence) {
    double[] x = new double[steps];
    double shock = Math.sqrt(1 - persistence * persistence);
    x[0] = random.nextGaussian();
    for (int n = 1; n < steps; n++) {
      x[n] = persistence * x[n - 1] + shock * random.nextGaussian();
    }
    return x;
  }

  /** Returns series of mean 0 and variance about 1 that share two factors, seen through noise. */
  static Simulated factors(long seed, int steps, int series) {
    Random random = new Random(seed);
    double[] slow = autoregression(random, steps, 0.95);
    double[] fast = autoregression(random, steps, 0.8);
    double[] mix = random.doubles(series, -0.6, 0.6).toArray();
    return of(
        steps, series, (n, m) -> 0.9 * slow[n] + mix[m] * fast[n] + 0.2 * random.nextGaussian());
  }

  /** Returns a function of each reading. */
  Simulated map(Reading function) {
    return new Simulated(
        truth.withCells((n, m) -> function.at(n, m, truth.value(n, m))),
        given.withCells(
            (n, m) -> isHidden(n, m) ? Double.NaN : function.at(n, m, given.value(n, m))));
  }

  /** Changes the readings that are given, and leaves the truth. */
  Simulated faulty(Reading function) {
    return new Simulated(
        truth,
        given.withCells(
            (n, m) -> isHidden(n, m) ? Double.NaN : function.at(n, m, given.value(n, m))));
  }

  Simulated every(Duration step) {
    Timeline clock = new Timeline.Clock(START, step);
    return new Simulated(truth.withTimeline(clock), given.withTimeline(clock));
  }

  Simulated hiding(Where hidden) {
    return faulty((n, m, y) -> hidden.at(n, m) ? Double.NaN : y);
  }

  /** Hides a tenth of the cells, and two outages of so many steps in each series. */
  Simulated gappy(long seed, int outage) {
    Random random = new Random(~seed);
    int half = truth.steps() / 2;
    int[] starts = random.ints(2L * truth.series(), 1, half - outage - 1).toArray();
    return hiding(
        (n, m) -> {
          int since = n % half - starts[2 * m + n / half % 2];
          return random.nextDouble() < 0.1 || (since >= 0 && since < outage);
        });
  }

  boolean isHidden(int step, int series) {
    return Double.isNaN(given.value(step, series));
  }

  Score score(Fit fit) {
    return score(fit::mean, fit::standardDeviation);
  }

  private Score score(Panel.Cells means, Panel.Cells deviations) {
    return Score.of(
        truth.withCells((n, m) -> isHidden(n, m) ? truth.value(n, m) : Double.NaN),
        means,
        deviations);
  }

  double rmse(StateSpaceModel model) {
    return score(model.fit(given)).rmse();
  }

  double rmse(Panel.Cells fills) {
    return score(fills, (n, m) -> 1).rmse();
  }

  /** Returns the linear interpolation of a cell, or the nearest reading at either end. */
  double line(int step, int series) {
    int from = step;
    int to = step;
    while (from >= 0 && isHidden(from, series)) {
      from--;
    }
    while (to < given.steps() && isHidden(to, series)) {
      to++;
    }
    if (from < 0 || to == given.steps() || from == to) {
      return given.value(from < 0 ? to : from, series);
    }
    double first = given.value(from, series);
    return first + (given.value(to, series) - first) * (step - from) / (to - from);
  }

  /** Counts the hidden cells at which something holds. */
  int count(Where holds) {
    int count = 0;
    for (int n = 0; n < given.steps(); n++) {
      for (int m = 0; m < given.series(); m++) {
        count += isHidden(n, m) && holds.at(n, m) ? 1 : 0;
      }
    }
    return count;
  }

  /** Returns the fills, the ends of their 99% intervals and a draw. */
  static List<Panel.Cells> paths(Estimates e) {
    return List.of(
        e::filled,
        (n, m) -> e.isEstimated(n, m) ? e.lower(n, m, 0.99) : e.filled(n, m),
        (n, m) -> e.isEstimated(n, m) ? e.upper(n, m, 0.99) : e.filled(n, m),
        e.draw(new Random(1))::value);
  }

  static boolean warns(Fit fit, String words) {
    return fit.warnings().stream().anyMatch(warning -> warning.contains(words));
  }

  static void assertWarns(Fit fit, String words) {
    assertTrue(warns(fit, words), "no \"" + words + "\" in " + fit.warnings());
  }

  static void assertBelow(double limit, double value) {
    assertTrue(value < limit, value + " is not below " + limit);
  }

  /** A new value for a reading. */
  interface Reading {
    double at(int step, int series, double value);
  }

  /** A set of cells. */
  interface Where {
    boolean at(int step, int series);
  }
}
