package fastlssm.internal.layers.cycles;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.memory.Packed;
import java.util.Arrays;
import java.util.Optional;

/**
 * One series' least-squares problem on all the candidate harmonics. Term 0 is the constant.
 *
 * @param gram Σ hhᵀ over its readings, packed
 * @param weighted Σ y·h
 * @param squares Σ y²
 */
record NormalEquations(double[] gram, double[] weighted, double squares) {
  /** How much larger than under even coverage the coefficients' mean variance may be. */
  private static final double INFLATION = 2.5;

  private static final int READINGS_PER_TERM = 3;

  double count() {
    return gram[0];
  }

  /** Returns whether the readings cover enough phases for these terms not to swing in the gaps. */
  boolean determines(int[] terms) {
    return count() >= READINGS_PER_TERM * terms.length
        && factor(terms)
            .map(
                f ->
                    Matrices.trace(terms.length, f.inverse()) * count() <= INFLATION * terms.length)
            .orElse(false);
  }

  /** Returns the best coefficients when only the given terms may move from their start. */
  double[] solve(int[] terms, double[] start) {
    double[] right = Arrays.stream(terms).mapToDouble(i -> weighted[i] - row(i, start)).toArray();
    double[] change = factor(terms).orElseThrow().solve(right);
    double[] coefficients = start.clone();
    for (int i = 0; i < terms.length; i++) {
      coefficients[terms[i]] += change[i];
    }
    return coefficients;
  }

  /** Returns the mean square that the coefficients leave, but no less than its rounding. */
  double variance(double[] coefficients) {
    double left = squares;
    for (int i = 0; i < weighted.length; i++) {
      left += coefficients[i] * (row(i, coefficients) - 2 * weighted[i]);
    }
    return Math.max(left, 1e-10 * squares) / count();
  }

  private double row(int i, double[] coefficients) {
    double sum = 0;
    for (int j = 0; j < coefficients.length; j++) {
      sum += gram[Packed.index(i, j)] * coefficients[j];
    }
    return sum;
  }

  private Optional<Cholesky> factor(int[] terms) {
    int k = terms.length;
    double[] square = new double[k * k];
    Arrays.setAll(square, p -> gram[Packed.index(terms[p / k], terms[p % k])]);
    return Cholesky.of(k, square);
  }
}
