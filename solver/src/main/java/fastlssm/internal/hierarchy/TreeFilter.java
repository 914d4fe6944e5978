package fastlssm.internal.hierarchy;

/** Follows the states as steps arrive, under fixed parameters. Not thread-safe. */
public interface TreeFilter {
  /**
   * Takes the next step.
   *
   * @param responses y for each series, with NaN for a gap
   * @param covariates d for each series; finite wherever y is
   */
  void observe(double[] responses, double[] covariates);

  /**
   * Writes the joint posterior, at the last step taken, of a series' state and its ancestors', from
   * the top down: levels·d means, and a square covariance.
   */
  void path(int series, double[] mean, double[] covariance);
}
