package fastlssm.internal.forecast;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/** The forecasts of one series from every origin, under every {@link Drift} model. */
final class SeriesBacktest {
  /** The weights that the shared forecast may have. */
  static final double[] SHARES = {0, 0.25, 0.5, 0.75, 1};

  /** An origin counts if the series has a reading at most this many steps before it. */
  private static final int STALEST = 10;

  final Evidence drifts;
  private final Track track;
  private final BacktestGrid origins;
  private final double[][] rises;
  private final double[][] decays;

  /** By origin, state and model; empty for an origin that does not count. */
  private final double[][][] states;

  /**
   * Filters the series, and scores each model.
   *
   * @param rises {@link Drift#rise} by horizon and model
   * @param decays ρʰ by horizon and model
   */
  SeriesBacktest(
      Track track, BacktestGrid origins, DriftFilter filter, double[][] rises, double[][] decays) {
    this.track = track;
    this.origins = origins;
    this.rises = rises;
    this.decays = decays;
    states = new double[origins.steps().length][0][];
    drifts = new Evidence(origins.horizons().length, filter.lanes);
    double[][] now = new double[3][filter.lanes];
    double[] forecasts = new double[filter.lanes];
    int youngest = track.first + Math.max(2, (track.readings.length - track.first) / 5);
    int done = track.first;
    for (int o = 0; o < states.length; o++) {
      int origin = origins.steps()[o];
      int last = track.latest[origin];
      if (last < youngest || origin - last > STALEST) {
        continue;
      }
      filter.run(now, done - track.first, track.adjusted, done, last + 1);
      done = last + 1;
      states[o] = filter.later(now, origin - last);
      for (int i = 0; i < rises.length; i++) {
        if (scored(o, i)) {
          forecast(o, i, forecasts);
          addSquares(truth(origin, i), forecasts, 1 / unit(origin), drifts.add(i, origin));
        }
      }
    }
  }

  private boolean scored(int o, int i) {
    int target = origins.steps()[o] + origins.horizons()[i];
    return states[o].length > 0
        && target < track.readings.length
        && !Double.isNaN(track.readings[target]);
  }

  /** Returns a later reading, without the seasons that were forecast for it. */
  private double truth(int origin, int i) {
    int target = origin + origins.horizons()[i];
    return track.form.adjusted(track.readings[target], track.season(origin, target));
  }

  private double unit(int origin) {
    return Rule.unit(track.typical, track.volatility(origin));
  }

  private void forecast(int o, int i, double[] out) {
    double[] level = states[o][0];
    double[] slope = states[o][1];
    double[] passing = states[o][2];
    double[] rise = rises[i];
    double[] decay = decays[i];
    for (int k = 0; k < out.length; k++) {
      out[k] = level[k] + rise[k] * slope[k] + decay[k] * passing[k];
    }
  }

  private static void addSquares(double truth, double[] forecasts, double scale, double[] sums) {
    for (int k = 0; k < sums.length; k++) {
      double error = (truth - forecasts[k]) * scale;
      sums[k] += error * error;
    }
  }

  /**
   * Scores each of the {@link #SHARES}.
   *
   * @param weights of the models, by horizon
   * @param shared the shared forecast, by its origin and horizon
   */
  Evidence blends(double[][] weights, double[][] shared) {
    Evidence blends = new Evidence(weights.length, SHARES.length);
    double[] forecasts = new double[weights[0].length];
    for (int o = 0; o < states.length; o += origins.stride()) {
      for (int i = 0; i < weights.length; i++) {
        if (scored(o, i)) {
          int origin = origins.steps()[o];
          forecast(o, i, forecasts);
          double own = Matrices.dot(weights[i], forecasts);
          int target = origin + origins.horizons()[i];
          double other =
              track.form.adjusted(
                  shared[o / origins.stride()][i] + track.cycles[target],
                  track.season(origin, target));
          addSquares(
              truth(origin, i),
              Arrays.stream(SHARES).map(share -> own + share * (other - own)).toArray(),
              1 / unit(origin),
              blends.add(i, origin));
        }
      }
    }
    return blends;
  }

  /**
   * Returns the mean squared error of the weighted models at each horizon, or 0 where it has none.
   *
   * @param spread takes in each error, relative to that
   */
  double[] meanSquares(double[][] weights, SeasonalVariance spread) {
    double[] means = new double[weights.length];
    double[] forecasts = new double[weights[0].length];
    for (int i = 0; i < means.length; i++) {
      double[] squares = new double[states.length];
      for (int o = 0; o < states.length; o++) {
        if (scored(o, i)) {
          int origin = origins.steps()[o];
          forecast(o, i, forecasts);
          squares[o] =
              Math.pow((truth(origin, i) - Matrices.dot(weights[i], forecasts)) / unit(origin), 2);
          means[i] += squares[o] / drifts.counts[i];
        }
      }
      for (int o = 0; o < states.length && means[i] > 0; o++) {
        if (scored(o, i)) {
          spread.add(origins.steps()[o] + origins.horizons()[i], squares[o] / means[i]);
        }
      }
    }
    return means;
  }
}
