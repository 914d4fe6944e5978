package fastlssm.validation.forecast;

import java.util.Arrays;

/**
 * Holt-Winters smoothing with a linear trend, as a reference that shares no code with the solver.
 *
 * @param period the steps in a season
 * @param multiplies whether the season multiplies the level, or adds to it
 */
record HoltWinters(int period, boolean multiplies) {
  private static final double[] GAINS = {0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1};

  private record Pass(double squares, double[] forecast) {}

  /** Forecasts with the start and the gains that have the least squared error one step ahead. */
  double[] forecast(double[] y, int horizon) {
    Pass best = new Pass(Double.POSITIVE_INFINITY, new double[0]);
    for (int cycles : new int[] {2, y.length / period}) {
      double[] start = start(y, cycles);
      for (double alpha : GAINS) {
        for (double beta : GAINS) {
          for (double gamma : GAINS) {
            Pass pass = run(y, horizon, start, alpha, beta, gamma);
            best = pass.squares < best.squares ? pass : best;
          }
        }
      }
    }
    return best.forecast;
  }

  /** Returns the season, then the level before step 0 and the slope, from the first cycles. */
  private double[] start(double[] y, int cycles) {
    int steps = cycles * period;
    double products = 0;
    double squares = 0;
    for (int n = 0; n < steps; n++) {
      int cycle = n / period;
      double time = period * (cycle - (cycles - 1) / 2.0);
      products += time * y[n];
      squares += time * time;
    }
    double slope = products / squares;
    double level = Arrays.stream(y, 0, steps).sum() / steps - slope * (steps + 1) / 2;
    double[] start = new double[period + 2];
    for (int n = 0; n < steps; n++) {
      start[n % period] += without(y[n], level + slope * (n + 1)) / cycles;
    }
    start[period] = level;
    start[period + 1] = slope;
    return start;
  }

  private Pass run(
      double[] y, int horizon, double[] start, double alpha, double beta, double gamma) {
    double[] season = Arrays.copyOf(start, period);
    double level = start[period];
    double slope = start[period + 1];
    double squares = 0;
    for (int n = 0; n < y.length; n++) {
      int phase = n % period;
      double expected = level + slope;
      squares += Math.pow(y[n] - with(expected, season[phase]), 2);
      level = expected + alpha * (without(y[n], season[phase]) - expected);
      slope += beta * (level - expected);
      season[phase] += gamma * (without(y[n], level) - season[phase]);
    }
    double[] forecast = new double[horizon];
    for (int h = 0; h < horizon; h++) {
      forecast[h] = with(level + (h + 1) * slope, season[(y.length + h) % period]);
    }
    return new Pass(squares, forecast);
  }

  private double with(double a, double b) {
    return multiplies ? a * b : a + b;
  }

  private double without(double a, double b) {
    return multiplies ? a / b : a - b;
  }
}
