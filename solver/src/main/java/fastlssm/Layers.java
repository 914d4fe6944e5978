package fastlssm;

/**
 * What the cycles and the residual layer add to one panel, by row of C and step, on the scale of
 * the state-space model. A layer that is switched off has no rows.
 *
 * @param cycles the cycles
 * @param means the residuals' smoothed means
 * @param variances their variances
 */
record Layers(double[][] cycles, double[][] means, double[][] variances) {
  double mean(int step, int row) {
    return (cycles.length == 0 ? 0 : cycles[row][step]) + residualMean(step, row);
  }

  double residualMean(int step, int row) {
    return means.length == 0 ? 0 : means[row][step];
  }

  double variance(int step, int row) {
    return variances.length == 0 ? 0 : variances[row][step];
  }
}
