package fastlssm;

import fastlssm.internal.layers.Autoregression;
import fastlssm.internal.vb.Ascent;
import fastlssm.internal.vb.Breakdown;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A fit whose panels are elsewhere, and are seen only through their sums. */
final class SumsFitter {
  private final Settings settings;
  private final Screening screening;
  private final Prior prior;

  SumsFitter(Settings settings, PanelSummary summary) {
    if (settings.cycles
        || settings.periods.length > 0
        || settings.residuals
        || settings.calibration
        || settings.resumed != null) {
      throw new IllegalArgumentException(
          "a fit from sums has no cycles, residuals or calibration, and cannot resume; use plain(),"
              + " or plain().withScaling(true)");
    }
    this.settings = settings;
    screening =
        Screening.of(
            List.copyOf(summary.series.keySet()),
            List.copyOf(summary.series.values()),
            settings.scaling,
            false);
    prior = settings.prior(settings.dimensionFor(summary.series.size()));
  }

  SharedFit fit(Function<FittedModel, PanelSums> sums) {
    try {
      Ascent ascent =
          Search.best(
              settings,
              screening.series(),
              prior,
              ScalarArithmetic.INSTANCE,
              q -> {
                FittedModel model = model(q);
                PanelSums found = sums.apply(model);
                if (found.fingerprint != model.fingerprint()) {
                  throw new IllegalArgumentException(
                      "the sums were not taken under the model that was given");
                }
                return found.moments;
              });
      List<String> warnings =
          Stream.concat(screening.warnings().stream(), Search.warnings(settings, ascent).stream())
              .toList();
      return new SharedFit(
          model(ascent.last().parameters()),
          ascent.last().bound(),
          ascent.trace(),
          ascent.stop(),
          warnings);
    } catch (Breakdown e) {
      throw SeriesModel.explained(e, screening.series());
    }
  }

  private FittedModel model(Parameters q) {
    List<SeriesModel> series =
        SeriesModel.changed(
            screening.series(),
            s ->
                s.withResidual(
                    new Autoregression(0, 0, q.noise().get(s.row()).meanReciprocal()), 0));
    return new FittedModel(series, List.of(), q, prior, null);
  }
}
