package fastlssm.internal.hierarchy;

import fastlssm.hierarchy.ResponseForecast;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A series' scale in a forecaster. One that training has not settled follows the readings. */
public final class RunningScale {
  private final Design design;
  private final @Nullable RunningVariance readings;
  private SeriesScale scale;

  public RunningScale(Design design, String series) {
    this.design = design;
    readings = design.settled(series) ? null : new RunningVariance(design.covariates().size());
    scale = design.scale(series, () -> new RunningVariance(design.covariates().size()));
  }

  public SeriesScale current() {
    return scale;
  }

  public void add(double response, double[] covariates) {
    if (readings != null) {
      readings.add(response, covariates);
      scale = Objects.requireNonNull(design.scaling()).of(readings);
    }
  }

  /** Returns a forecast in the response's units, widened while the scale is itself an estimate. */
  public ResponseForecast restore(double mean, double variance) {
    double widened = variance;
    if (readings != null) {
      // Before its first reading the series could lie anywhere among the others, which adds their
      // variance, 1 in these units. After n readings the variance grows by d/n, which is the mean
      // leverage of a regression on d covariates.
      widened +=
          readings.count() == 0 ? 1 : variance * design.dimension() / (double) readings.count();
    }
    double spread = scale.spreads()[0];
    return new ResponseForecast(scale.centres()[0] + spread * mean, spread * spread * widened);
  }
}
