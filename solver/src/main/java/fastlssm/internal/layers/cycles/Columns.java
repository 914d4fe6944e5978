package fastlssm.internal.layers.cycles;

import fastlssm.kernels.internal.memory.Gaps;

/**
 * Series in one or more sequences, on the model's scale.
 *
 * @param values by sequence, series and step, with NaN for a gap
 */
record Columns(double[][][] values) {
  /** A correlation from fewer shared readings is not trusted. */
  private static final int OVERLAP = 10;

  int series() {
    return values[0].length;
  }

  /** Returns Σ y², and the mean square of the change between adjacent readings, or NaN. */
  double[] squaresAndRoughness(int m) {
    double squares = 0;
    double changes = 0;
    long pairs = 0;
    for (double[][] sequence : values) {
      double previous = Double.NaN;
      for (double y : sequence[m]) {
        double change = Gaps.orZero(y - previous);
        squares += Gaps.orZero(y * y);
        changes += change * change;
        pairs -= Gaps.present(y - previous);
        previous = y;
      }
    }
    return new double[] {squares, changes / (double) pairs};
  }

  /**
   * Returns r² and the slope of one series on another, where both have readings. Noise in the other
   * flattens a least-squares slope by about |r|, which is undone where the two are close.
   */
  double[] regression(int m, int on) {
    double count = 0, sumX = 0, sumY = 0, xx = 0, xy = 0, yy = 0;
    for (double[][] sequence : values) {
      for (int n = 0; n < sequence[m].length; n++) {
        if (!Double.isNaN(sequence[m][n]) && !Double.isNaN(sequence[on][n])) {
          double x = sequence[on][n];
          double y = sequence[m][n];
          count++;
          sumX += x;
          sumY += y;
          xx += x * x;
          xy += x * y;
          yy += y * y;
        }
      }
    }
    xx -= sumX * sumX / count;
    xy -= sumX * sumY / count;
    yy -= sumY * sumY / count;
    boolean usable = count >= OVERLAP && xx > 1e-9 * count && yy > 1e-9 * count;
    double explained = xy * xy / (xx * yy);
    return usable
        ? new double[] {explained, xy / xx / Math.sqrt(Math.max(0.5, explained))}
        : new double[2];
  }
}
