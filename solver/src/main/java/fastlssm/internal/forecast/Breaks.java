package fastlssm.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Changes in newer readings that are far beyond any that the backtests saw. A rule that was settled
 * on a steady level or season would follow these too slowly, or not at all.
 */
final class Breaks {
  /** A new level needs so many readings. It is located by the means of as many on either side. */
  private static final int FEWEST = 4;

  /** A new level is at least this many standard deviations from its forecast, on average. */
  private static final double FAR = 4;

  /** A new level comes this many times as sharply as any earlier move, which may have passed. */
  private static final double SHARPER = 1.5;

  /** A new season leaves at least this many times the variance of the backtests' errors. */
  private static final double SURPRISE = 9;

  /** A new season is followed if that leaves less than this share of the variance. */
  private static final double LEFT = 0.25;

  /** A shared forecast whose errors are this many times those expected has no weight left. */
  private static final double ASTRAY = 3;

  private static final Seasonality.Gain QUICK = new Seasonality.Gain(0.5, 0);

  private Breaks() {}

  /**
   * Returns the step at which a series moves most sharply, or −1 if too few readings follow or it
   * has moved nearly as sharply before.
   *
   * @param from the first step that may be returned
   * @param before what the series was expected to be at its first reading
   * @param settling the steps before it whose moves may be part of the same break
   */
  static int sharpest(Track track, int from, double before, int settling) {
    double[] x = track.adjusted;
    double[] moves = new double[x.length];
    int sharpest = -1;
    for (int n = track.first; n + FEWEST <= track.latest[x.length - 1] + 1; n++) {
      double move = 0;
      for (int i = 0; i < FEWEST; i++) {
        move += x[n + i] - (n - 1 - i < track.first ? before : x[n - 1 - i]);
      }
      moves[n] = Math.abs(move);
      if (n >= from && moves[n] > (sharpest < 0 ? 0 : moves[sharpest])) {
        sharpest = n;
      }
    }
    double earlier = Arrays.stream(moves, 0, Math.max(0, sharpest - settling)).max().orElse(0);
    return sharpest >= 0 && moves[sharpest] > SHARPER * earlier ? sharpest : -1;
  }

  /**
   * Returns how far the level jumped at a step, or 0 unless it has stayed away to the end.
   *
   * @param forecast by horizon, from the step before
   * @param variance that of the forecast's error
   */
  static double jump(
      Track track, int at, DoubleUnaryOperator forecast, DoubleUnaryOperator variance) {
    double[] scores = new double[track.readings.length - at];
    int count = 0;
    double sum = 0;
    double weights = 0;
    for (int n = at; n < track.readings.length; n++) {
      if (track.latest[n] == n) {
        double error = track.adjusted[n] - forecast.applyAsDouble(n + 1 - at);
        double weight = 1 / variance.applyAsDouble(n + 1 - at);
        scores[count++] = error * Math.sqrt(weight);
        sum += weight * error;
        weights += weight;
      }
    }
    if (count < FEWEST) {
      return 0;
    }
    double all = Math.signum(sum) * Arrays.stream(scores).sum() / count;
    double last = Math.signum(sum) * Arrays.stream(scores, count - FEWEST, count).sum() / FEWEST;
    return all > FAR && last > Math.max(FAR, all) / 2 ? sum / weights : 0;
  }

  /** Returns whether the last steps scatter far more than errors of a given variance would. */
  static boolean surprising(Track track, int steps, double variance) {
    return scatter(track.adjusted, steps) > SURPRISE * steps * variance;
  }

  /** Returns the same seasons, with the shortest relearned within a few cycles. */
  static Seasonality quickened(Seasonality form) {
    List<Seasonality.Gain> gains = new ArrayList<>(form.gains());
    gains.set(0, QUICK);
    return new Seasonality(form.growth(), gains);
  }

  /**
   * Returns whether quick seasons explain most of what the settled ones leave in the last steps.
   */
  static boolean outdated(Track settled, Track quick, int steps) {
    return scatter(quick.adjusted, steps) < LEFT * scatter(settled.adjusted, steps);
  }

  /**
   * Returns how much of its weight the shared forecast keeps. It leads back to the fitted cycles,
   * so it cannot follow a season that has changed, unless its states carry the change.
   *
   * @param errors its errors over the last cycle, with NaN for a gap
   * @param expected the mean square that would be no surprise
   */
  static double trust(double[] errors, double expected) {
    double[] known = Arrays.stream(errors).filter(e -> !Double.isNaN(e)).toArray();
    double square = scatter(known, known.length) / Math.max(1, known.length);
    return Math.max(0, Math.min(1, ASTRAY - Math.sqrt(square / expected)));
  }

  /** Returns the sum of squares of the last steps about their mean. */
  static double scatter(double[] series, int steps) {
    int end = series.length;
    double mean = Arrays.stream(series, end - steps, end).sum() / steps;
    return Arrays.stream(series, end - steps, end).map(x -> (x - mean) * (x - mean)).sum();
  }
}
