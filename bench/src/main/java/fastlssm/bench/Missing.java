package fastlssm.bench;

import fastlssm.Panel;
import java.util.Arrays;
import java.util.Random;

/** The ways in which a simulated panel lacks cells. It uses only the first release's public API. */
enum Missing {
  NONE,
  /** Half of the cells, each on its own. */
  AT_RANDOM,
  /** 35% of the cells, in outages of 1,000 steps on average. */
  IN_OUTAGES;

  private static final int FACTORS = 10;
  private static final double OUT_SHARE = 0.35;
  private static final double RECOVERY = 1e-3;

  /** Simulates ten AR(1) factors, and for each series an AR(1) residual of some persistence. */
  Panel panel(int steps, int series, double persistence) {
    Random random = new Random(1);
    double[] loadings = new double[series * FACTORS];
    Arrays.setAll(loadings, i -> random.nextGaussian());
    boolean[] out = new boolean[series];
    for (int m = 0; m < series; m++) {
      out[m] = random.nextDouble() < OUT_SHARE;
    }
    double[] factors = new double[FACTORS];
    double[] residuals = new double[series];
    double[][] rows = new double[steps][series];
    for (double[] row : rows) {
      Arrays.setAll(factors, k -> next(factors[k], 0.99 - 0.03 * k, random));
      for (int m = 0; m < series; m++) {
        residuals[m] = next(residuals[m], persistence, random);
        row[m] = 0.7 * residuals[m];
        for (int k = 0; k < FACTORS; k++) {
          row[m] += loadings[m * FACTORS + k] * factors[k];
        }
        out[m] ^= random.nextDouble() < RECOVERY * (out[m] ? 1 : OUT_SHARE / (1 - OUT_SHARE));
        if (this == AT_RANDOM ? random.nextBoolean() : this == IN_OUTAGES && out[m]) {
          row[m] = Double.NaN;
        }
      }
    }
    return Panel.of(rows);
  }

  /** Takes a step of an AR(1) process whose variance is 1. */
  static double next(double value, double persistence, Random random) {
    return persistence * value + Math.sqrt(1 - persistence * persistence) * random.nextGaussian();
  }
}
