package fastlssm.internal.variables;

import fastlssm.internal.panel.Transform;

/** The Gaussian estimates of one of the model's series, on the model's scale. */
public interface Gaussians {
  /** Returns the map back to the series' unit. */
  Transform transform();

  /** Returns the series' row of C, or −1 if it is left out of the model. */
  int row();

  /** Returns the mean at a step. */
  double mean(int step);

  /** Returns the variance at a step, with or without the noise of a reading. */
  double variance(int step, boolean noisy);

  /** Returns a path of errors in standard deviations, correlated as the model has them. */
  double[] errors(Draw draw);
}
