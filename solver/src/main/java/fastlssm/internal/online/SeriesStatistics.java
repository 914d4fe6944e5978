package fastlssm.internal.online;

import fastlssm.internal.Matrices;

/** One series' sums over its readings x. The regressors u are the state, then 1 for an offset. */
final class SeriesStatistics {
  long count;

  /** Σ x². */
  double squares;

  /** Σ x⟨u⟩. */
  final double[] cross;

  /** Σ ⟨u uᵀ⟩. */
  final double[] second;

  SeriesStatistics(long count, double squares, double[] cross, double[] second) {
    this.count = count;
    this.squares = squares;
    this.cross = cross;
    this.second = second;
  }

  SeriesStatistics copy() {
    return new SeriesStatistics(count, squares, cross.clone(), second.clone());
  }

  void add(double reading, double[] mean, double[] moment) {
    count++;
    squares += reading * reading;
    Matrices.add(reading, mean, cross);
    Matrices.add(1, moment, second);
  }

  /** Returns Σ ⟨(x − cᵀu)²⟩. */
  double errors(Normal coefficients) {
    return squares
        - 2 * Matrices.dot(coefficients.mean(), cross)
        + Matrices.dot(coefficients.second(), second);
  }
}
