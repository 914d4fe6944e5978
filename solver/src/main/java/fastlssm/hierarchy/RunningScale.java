package fastlssm.hierarchy;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A series' scale in a forecaster. One that training has not settled follows the readings. */
final class RunningScale {
  private final Design design;
  private final @Nullable Tally tally;
  private Scale scale;

  RunningScale(Design design, String series) {
    this.design = design;
    tally = design.settled(series) ? null : new Tally(design.covariates().size());
    scale = design.scale(series, () -> new Tally(design.covariates().size()));
  }

  Scale current() {
    return scale;
  }

  void add(double response, double[] covariates) {
    if (tally != null) {
      tally.add(response, covariates);
      scale = Objects.requireNonNull(design.scaling()).of(tally);
    }
  }

  /** Returns a forecast in the response's units, widened for the doubt in an unsettled scale. */
  ResponseForecast restore(double mean, double variance) {
    double widened = variance;
    if (tally != null) {
      // With no reading it could be any series; later, by a regression's mean leverage.
      widened += tally.count() == 0 ? 1 : variance * design.dimension() / (double) tally.count();
    }
    double spread = scale.spreads()[0];
    return new ResponseForecast(scale.centres()[0] + spread * mean, spread * spread * widened);
  }
}
