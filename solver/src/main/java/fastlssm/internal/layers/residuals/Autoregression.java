package fastlssm.internal.layers.residuals;

import fastlssm.internal.layers.cycles.Harmonics;

/**
 * A stationary AR(1) process seen through white noise.
 *
 * @param persistence φ, between −1 and 1
 * @param variance the process's stationary variance
 * @param noise the noise's variance
 */
public record Autoregression(double persistence, double variance, double noise) {
  /** Returns the variance of a reading. */
  public double total() {
    return variance + noise;
  }

  /** Returns the spectral density at an angle for each step. Its mean is {@link #total}. */
  public double spectrum(double turn) {
    double gap = 1 - persistence;
    return noise
        + variance
            * gap
            * (1 + persistence)
            / (gap * gap + 4 * persistence * Math.pow(Math.sin(turn / 2), 2));
  }

  /** Returns the mean variance that this noise gives a fit of the harmonics to so many readings. */
  public double regressionVariance(Harmonics harmonics, double spacing, double readings) {
    double sum = 0;
    for (int term = 0; term < harmonics.terms(); term++) {
      sum += spectrum(harmonics.turn(term, spacing));
    }
    return Math.min(total(), sum / readings);
  }
}
