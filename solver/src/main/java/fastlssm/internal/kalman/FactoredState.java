package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * The state as x = mean + L z with z ~ N(0, diag(variances)) and L unit lower triangular:
 * Thornton's prediction and Bierman's update. No variance is ever found by subtraction, and no step
 * allocates.
 *
 * <p>For the smoother, D more rows of the mean and of L carry the previous step's z through the
 * same operations, so that z[n−1] = mean' + L' z[n] + a remainder that later readings do not touch.
 */
public final class FactoredState {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  /** The share of its size by which a certain reading may miss its prediction. */
  private static final double AGREEMENT = 1e-12;

  final double[] mean;
  final double[][] lower;
  final double[] variances;

  /** After a prediction, rows D and on are the remainder's factor, under {@link #weights}. */
  final double[][] work;

  final double[] weights;
  double logLikelihood;

  /** For each series, how many readings were left out because they were already certain. */
  final long[] certainReadings;

  /**
   * For each series, its last reading's innovation over its standard deviation; NaN if it has none.
   */
  final double[] standardised;

  /** Whether some direction of the state was still {@link Diffuse} at the last prediction. */
  boolean diffuse;

  private final int d;
  private final Places places;
  private final Decorrelation row;
  private final double[] before;
  private final double[] gain;
  private final double[] shift;

  /** The diffuse variance of each row of {@link #work}, before anything cancelled in it. */
  private final double[] sizes;

  /** Starts at N(m0, P0). The smoother sets {@code lagged}, to carry the previous step along. */
  public FactoredState(KalmanParameters system, Places places, boolean lagged) {
    this.places = places;
    certainReadings = new long[system.series()];
    d = system.states();
    int rows = lagged ? 2 * d : d;
    mean = Arrays.copyOf(system.initialMean(), rows);
    lower = new double[rows][d];
    variances = new double[d];
    work = new double[rows][2 * d];
    weights = new double[2 * d];
    row = new Decorrelation(system.series(), d);
    before = new double[d];
    gain = new double[rows];
    shift = new double[rows];
    sizes = new double[rows];
    standardised = new double[system.series()];
    for (int i : system.diffuseStates()) {
      work[i][i] = 1;
      variances[i] = Diffuse.VARIANCE;
      diffuse = true;
    }
    triangulate(system.initialCovariance(), 0);
  }

  /** Returns the log density of all readings so far. */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** Writes the mean into an array of D entries. */
  public void mean(double[] out) {
    System.arraycopy(mean, 0, out, 0, d);
  }

  /** Writes the covariance into a D × D array. */
  public void covariance(double[][] out) {
    RowMatrices.square(lower, variances, out);
    if (diffuse) {
      Diffuse.shown(out);
    }
  }

  /** x ← A x + b + B u and P ← A P Aᵀ + Q, on the way into the given step. */
  public void predict(Equation transition, double[] inputs, long step) {
    diffuse = diffuse && Diffuse.any(variances);
    System.arraycopy(mean, 0, before, 0, d);
    for (int i = 0; i < d; i++) {
      mean[i] = transition.mean(i, before, inputs);
    }
    RowMatrices.timesLower(transition.matrix(), lower, work);
    for (int i = d; i < mean.length; i++) {
      mean[i] = 0;
      Arrays.fill(work[i], 0);
      work[i][i - d] = 1;
    }
    triangulate(transition.noise(), step);
  }

  private void triangulate(FactoredCovariance noise, long step) {
    for (int i = 0; i < d; i++) {
      System.arraycopy(noise.root()[i], 0, work[i], d, d);
      weights[i] = variances[i];
      weights[d + i] = noise.weights()[i];
    }
    for (int i = 0; diffuse && i < sizes.length; i++) {
      sizes[i] = Diffuse.part(work[i], weights);
    }
    for (int j = 0; j < d; j++) {
      flush(j);
      variances[j] = RowMatrices.eliminate(work, weights, j, RowMatrices.UNDERFLOW, lower);
      if (!Double.isFinite(variances[j]) || !Double.isFinite(mean[j])) {
        throw new ArithmeticException(
            "state %s of %s overflows at %s: A makes it grow, and no reading holds it back"
                .formatted(j + 1, d, places.time(step)));
      }
    }
  }

  /** Clears a row of {@link #work} of the rounding that a diffuse direction left in it. */
  void flush(int row) {
    if (diffuse) {
      Diffuse.flush(work[row], weights, sizes[row]);
    }
  }

  /** Conditions on a row, one independent reading at a time, and returns its log density. */
  public double condition(Equation observation, double[] readings, double[] inputs, long step) {
    row.select(observation, readings);
    row.residuals(observation, readings, mean, inputs);
    Arrays.fill(shift, 0);
    Arrays.fill(standardised, Double.NaN);

    double sum = 0;
    for (int k = 0; k < row.count; k++) {
      double[] c = row.loadings[k];
      double innovation = row.values[k] - Matrices.dot(c, shift);
      if (row.variances[k] == 0 && isCertain(c)) {
        // The reading carries no information, so it adds nothing to the state or to the likelihood.
        requireAgreement(observation, row.order[k], readings[row.order[k]], innovation, step);
        certainReadings[row.order[k]]++;
        continue;
      }
      double variance = absorb(c, row.variances[k]);
      double scaled = innovation / variance;
      Matrices.add(scaled, gain, shift);
      if (diffuse && Diffuse.is(variance)) {
        sum += LOG_TWO_PI + Math.log(variance / Diffuse.VARIANCE);
      } else {
        sum += LOG_TWO_PI + Math.log(variance) + innovation * scaled;
        standardised[row.order[k]] = innovation / Math.sqrt(variance);
      }
    }
    if (!Double.isFinite(sum)) {
      throw new ArithmeticException(
          "the innovation or its covariance C P Cᵀ + R overflows at " + places.time(step));
    }
    Matrices.add(1, shift, mean);
    logLikelihood -= sum / 2;
    return -sum / 2;
  }

  /** P ← P − P c cᵀP / s. Leaves P c in {@code gain}, and returns s = cᵀP c + noise. */
  private double absorb(double[] c, double noise) {
    Arrays.fill(gain, 0);
    double total = noise;
    for (int j = d - 1; j >= 0; j--) {
      double f = project(c, j);
      double v = variances[j] * f;
      double next = total + f * v;
      if (next <= RowMatrices.UNDERFLOW) {
        continue;
      }
      double lambda = total > 0 ? f / total : 0;
      variances[j] *= total / next;
      for (int i = j; i < gain.length; i++) {
        double old = lower[i][j];
        lower[i][j] = old - lambda * gain[i];
        gain[i] += v * old;
      }
      total = next;
    }
    return total;
  }

  /** Returns whether cᵀP c is zero but for the rounding of terms that cancel. */
  private boolean isCertain(double[] c) {
    double variance = 0;
    double uncancelled = 0;
    for (int j = 0; j < d; j++) {
      double f = project(c, j);
      variance += variances[j] * f * f;
      for (int k = 0; k <= j; k++) {
        double term = c[j] * lower[j][k];
        uncancelled += diffuse && Diffuse.is(variances[k]) ? 0 : term * variances[k] * term;
      }
    }
    return variance <= Math.max(RowMatrices.UNDERFLOW, RowMatrices.ROUNDING * uncancelled);
  }

  /** Returns entry j of Lᵀc. */
  private double project(double[] c, int j) {
    double sum = 0;
    for (int i = j; i < d; i++) {
      sum += c[i] * lower[i][j];
    }
    if (diffuse && Diffuse.is(variances[j])) {
      double size = 0;
      for (int i = 0; i < d; i++) {
        size += c[i] * c[i] * Math.max(Diffuse.VARIANCE, variances[j] * lower[i][j] * lower[i][j]);
      }
      return Diffuse.hasCancelled(variances[j] * sum * sum, size) ? 0 : sum;
    }
    return sum;
  }

  /** Refuses a reading that differs from the only value that the system allows. */
  private void requireAgreement(
      Equation observation, int m, double reading, double innovation, long step) {
    double size = Math.abs(reading);
    for (int i = 0; i < d; i++) {
      size += Math.abs(observation.matrix()[m][i]) * (Math.abs(mean[i]) + Math.abs(shift[i]));
    }
    if (!(Math.abs(innovation) <= AGREEMENT * size)) {
      throw new ArithmeticException(
          "the innovation covariance C P Cᵀ + R is singular at %s: %s has no noise of its own in R and must be %s, but is %s"
              .formatted(places.time(step), places.series(m), reading - innovation, reading));
    }
  }
}
