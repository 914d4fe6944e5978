package fastlssm.validation.forecast;

import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.Timeline;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A simulated panel whose last steps are to be forecast.
 *
 * @param truth the past and the future
 * @param origin the first step of the future
 */
record Continued(Panel truth, int origin) {
  static final StateSpaceModel DEFAULT = StateSpaceModel.withDefaults().withThreads(1);

  /** A Monday. */
  static final LocalDateTime START = LocalDateTime.of(2023, 1, 30, 0, 0);

  /** Returns series named s0, s1 and so on. Each cell is asked for once. */
  static Continued of(int past, int future, int series, Panel.Cells cells) {
    return new Continued(
        Panel.of(past + future, IntStream.range(0, series).mapToObj(m -> "s" + m).toList(), cells),
        past);
  }

  /** Returns random walks from 100, whose shocks have variance 1 and a given correlation. */
  static Continued walks(Random random, int past, int future, int series, double correlation) {
    double[][] walks = new double[past + future][series];
    for (int n = 1; n < walks.length; n++) {
      double shared = Math.sqrt(correlation) * random.nextGaussian();
      for (int m = 0; m < series; m++) {
        walks[n][m] = walks[n - 1][m] + shared + Math.sqrt(1 - correlation) * random.nextGaussian();
      }
    }
    return of(past, future, series, (n, m) -> 100 + walks[n][m]);
  }

  /** Returns a generator whose first draws are unlike those of the neighbouring seeds. */
  static Random random(long seed) {
    return new Random(seed * 0x9E3779B97F4A7C15L);
  }

  /** Dates the steps so that a period of 4 or 12 is a year, 7 a week and 24 a day. */
  Continued dated(int period) {
    Timeline timeline =
        switch (period) {
          case 4, 12 -> new Timeline.Months(YearMonth.of(2010, 1), 1, 12 / period);
          case 7 -> new Timeline.Clock(START, Duration.ofDays(1));
          case 24 -> new Timeline.Clock(START, Duration.ofHours(1));
          default -> Timeline.STEPS;
        };
    return every(timeline);
  }

  Continued every(Timeline timeline) {
    return new Continued(truth.withTimeline(timeline), origin);
  }

  int horizon() {
    return truth.steps() - origin;
  }

  Panel past() {
    return between(0, origin);
  }

  Panel between(int from, int to) {
    return Panel.of(to - from, truth.names(), (n, m) -> truth.value(from + n, m))
        .withTimeline(truth.timeline().from(from));
  }

  /** Returns the forecast of a default fit to the past. */
  Forecast forecast() {
    return DEFAULT.fit(past()).forecast(horizon());
  }

  double future(int step, int series) {
    return truth.value(origin + step, series);
  }

  double rmse(Panel.Cells forecast) {
    return Math.sqrt(mean((h, m) -> Math.pow(forecast.at(h, m) - future(h, m), 2)));
  }

  /** Returns the share of the future that lies in the 95% intervals. */
  double coverage(Forecast f) {
    return mean(
        (h, m) ->
            f.lower(h, m, 0.95) <= future(h, m) && future(h, m) <= f.upper(h, m, 0.95) ? 1 : 0);
  }

  /** Returns the mean of something over the future's cells. */
  double mean(Panel.Cells cells) {
    return IntStream.range(0, horizon() * truth.series())
        .mapToDouble(i -> cells.at(i / truth.series(), i % truth.series()))
        .average()
        .orElseThrow();
  }

  static void assertBelow(double limit, double value) {
    assertTrue(value < limit, value + " is not below " + limit);
  }
}
