package fastlssm;

import fastlssm.internal.Matrices;
import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.layers.Calibration;
import fastlssm.internal.vb.Breakdown;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One series' own part of a model: reading = centre + scale · (cycles + cᵀx + residual + noise).
 *
 * @param name its name
 * @param row its row of C, or −1 if it was empty or constant and so left out
 * @param centre the centre; NaN for an empty series
 * @param scale the scale. Its sign is taken from the data, so that negating a series changes
 *     nothing that the model sees.
 * @param cycles the coefficients of the model's harmonics; none if it has no cycles
 * @param cycleVariance the variance that is due to not knowing them
 * @param doubt the variance of the cycles that it borrowed, far from its own readings
 * @param residual the residual's process and the noise
 * @param calibration the correction to its predictive variance
 */
record SeriesModel(
    String name,
    int row,
    double centre,
    double scale,
    double[] cycles,
    double cycleVariance,
    double doubt,
    Autoregression residual,
    Calibration calibration) {
  SeriesModel(String name, int row, double centre, double scale) {
    this(
        name,
        row,
        centre,
        scale,
        new double[0],
        0,
        0,
        new Autoregression(0, 0, 0),
        Calibration.NONE);
  }

  boolean fitted() {
    return row >= 0;
  }

  /** Adds cycles that were fitted on the present scale, and multiplies that scale by a factor. */
  SeriesModel withCycles(double[] coefficients, double borrowed, double factor) {
    return new SeriesModel(
        name,
        row,
        centre,
        scale * factor,
        Matrices.scaled(1 / factor, coefficients),
        0,
        borrowed / (factor * factor),
        residual,
        calibration);
  }

  SeriesModel withResidual(Autoregression process, double variance) {
    return new SeriesModel(name, row, centre, scale, cycles, variance, doubt, process, calibration);
  }

  SeriesModel withCalibration(Calibration found) {
    return new SeriesModel(name, row, centre, scale, cycles, cycleVariance, doubt, residual, found);
  }

  /** Returns the variance of a reading, given those of cᵀx and of the residual. */
  double variance(double states, double ofResidual) {
    // The residual is known near the readings, and there it also takes up an error in the cycles.
    double distance = residual.variance() > 0 ? ofResidual / residual.variance() : 1;
    double squared = distance * distance;
    return calibration.variance(states, own(ofResidual)) + doubt * squared * squared;
  }

  /** Returns the variance of the cycles, the residual and the noise, before calibration. */
  double own(double ofResidual) {
    return cycleVariance + ofResidual + residual.noise();
  }

  /** Returns the series that take part, in the order of the rows of C. */
  static List<SeriesModel> rows(List<SeriesModel> series) {
    return series.stream().filter(SeriesModel::fitted).toList();
  }

  /** Returns the list with a change made to each series that takes part. */
  static List<SeriesModel> changed(List<SeriesModel> series, UnaryOperator<SeriesModel> change) {
    return series.stream().map(s -> s.fitted() ? change.apply(s) : s).toList();
  }

  /** Returns the error that users see when the arithmetic on these series breaks down. */
  static ArithmeticException explained(Breakdown e, List<SeriesModel> series) {
    return e.explained(rows(series).stream().map(SeriesModel::name).toList());
  }
}
