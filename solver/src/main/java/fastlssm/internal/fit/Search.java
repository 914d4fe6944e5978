package fastlssm.internal.fit;

import fastlssm.StopReason;
import fastlssm.internal.em.Loop;
import fastlssm.internal.em.Stopping;
import fastlssm.internal.panel.Series;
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

/**
 * VB-EM from each start, on whatever smooths the states.
 *
 * @param best the run that reached the highest bound
 * @param stop why the search ended
 * @param starts the number of starts that ran
 */
public record Search(Loop.Outcome<Parameters> best, StopReason stop, int starts) {
  /** Runs every start, or until cancelled. */
  public static Search run(
      Settings settings,
      List<Series> series,
      Prior prior,
      Arithmetic smoother,
      Function<Parameters, Moments> smooth) {
    int d = prior.initialMean().length;
    Arithmetic rotator =
        settings.rotation ? Planner.forRotation(settings.execution.backend(), smoother, d) : null;
    Stopping rule =
        new Stopping(
            settings.iterations, settings.tolerance, settings.listener, settings.cancelled);
    Random random = new Random(settings.seed);
    Loop.Outcome<Parameters> best = null;
    for (int start = 1; ; start++) {
      // With no tolerance every iteration runs, even after a fall.
      Loop.Outcome<Parameters> run =
          new Loop(rule, start, rule.tolerance() > 0)
              .run(
                  Loop.Iterate.unscored(start(settings, series, d, random, start)),
                  q -> Iteration.after(smooth.apply(q), q, prior, rotator).iterate(),
                  accepted -> {});
      best = best == null || run.last().objective() > best.last().objective() ? run : best;
      boolean last = start == settings.restarts;
      if (run.stop() == StopReason.CANCELLED || (!last && rule.cancelled())) {
        return new Search(best, StopReason.CANCELLED, start);
      } else if (last) {
        return new Search(best, best.stop(), start);
      }
    }
  }

  /** Returns the parameters that are kept. */
  public Parameters parameters() {
    return best.last().state();
  }

  /** Returns their lower bound. */
  public double bound() {
    return best.last().objective();
  }

  /** Returns what the user should know of how the search ended. */
  public List<String> warnings(Settings settings) {
    String cure = settings.scaling ? "" : "; centring and scaling the series may cure it";
    return stop == StopReason.BOUND_FELL
        ? List.of("the lower bound fell, so rounding has overtaken the fit" + cure)
        : List.of();
  }

  /** Starts at random, as the paper does: principal components reach worse bounds on real data. */
  private static Parameters start(
      Settings settings, List<Series> series, int d, Random random, int restart) {
    if (restart == 1 && settings.resumed != null) {
      return settings.resumed.parameters();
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
