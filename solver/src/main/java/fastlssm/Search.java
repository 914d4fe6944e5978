package fastlssm;

import fastlssm.internal.Stopping;
import fastlssm.internal.vb.Ascent;
import fastlssm.internal.vb.Iteration;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.plan.Planner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** VB-EM from each start, on whatever smooths the states. */
final class Search {
  private Search() {}

  /** Returns the ascent with the highest bound. */
  static Ascent best(
      Settings settings,
      List<SeriesModel> series,
      Prior prior,
      Arithmetic smoother,
      Function<Parameters, Moments> smooth) {
    int d = prior.initialMean().length;
    Arithmetic rotator =
        settings.rotation ? Planner.forRotation(settings.backend, smoother, d) : null;
    Stopping rule =
        new Stopping(
            settings.iterations, settings.tolerance, settings.listener, settings.cancelled);
    Random random = new Random(settings.seed);
    return Ascent.best(
        settings.restarts,
        rule,
        restart ->
            Ascent.run(
                start(settings, series, d, random, restart),
                q -> Iteration.after(smooth.apply(q), q, prior, rotator),
                rule,
                restart));
  }

  /** Returns what the user should know of how an ascent ended. */
  static List<String> warnings(Settings settings, Ascent ascent) {
    String cure = settings.scaling ? "" : "; centring and scaling the series may cure it";
    return ascent.stop() == StopReason.BOUND_FELL
        ? List.of("the lower bound fell, so rounding has overtaken the fit" + cure)
        : List.of();
  }

  /** Starts at random, as the paper does: principal components reach worse bounds on real data. */
  private static Parameters start(
      Settings settings, List<SeriesModel> series, int d, Random random, int restart) {
    if (restart == 1 && settings.resumed != null) {
      return settings.resumed.parameters;
    }
    double[][] given = restart == 1 ? settings.initialLoadings : null;
    if (given != null && given.length != series.size()) {
      throw new IllegalArgumentException(
          "the initial loadings have "
              + given.length
              + " rows, but there are "
              + series.size()
              + " series");
    }
    List<double[]> rows = new ArrayList<>();
    for (int m = 0; m < series.size(); m++) {
      if (series.get(m).fitted()) {
        double[] row = new double[d];
        Arrays.setAll(row, j -> random.nextGaussian());
        // Loadings of zero are a fixed point, at which the states explain nothing.
        rows.add(!settings.states ? new double[d] : given != null ? given[m] : row);
      }
    }
    return Parameters.startingFrom(d, rows.toArray(new double[0][]));
  }
}
