package fastlssm.internal.kalman;

import fastlssm.Panel;
import fastlssm.internal.Matrices;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The series that never change, which EM must not see. A state could copy such a series exactly, so
 * its noise would shrink to zero and the likelihood would grow without limit.
 *
 * @param levels each series' constant distance from d + E u, or NaN if it varies
 */
record ConstantSeries(double[] levels) {
  /** Finds those with two or more readings that are all equal, if some other series varies. */
  static ConstantSeries of(List<KalmanProblem> problems) {
    double[] zero = new double[problems.get(0).system().states()];
    double[] levels = new double[problems.get(0).system().series()];
    boolean anyVaries = false;
    for (int m = 0; m < levels.length; m++) {
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      for (KalmanProblem problem : problems) {
        for (int n = 0; n < problem.steps(); n++) {
          double level =
              problem.panel().value(n, m)
                  - problem.system().observation(n).mean(m, zero, problem.inputs(n));
          if (!Double.isNaN(level)) {
            range.accept(level);
          }
        }
      }
      anyVaries |= range.getMin() < range.getMax();
      levels[m] =
          range.getCount() > 1 && range.getMin() == range.getMax() ? range.getMin() : Double.NaN;
    }
    if (!anyVaries) {
      Arrays.fill(levels, Double.NaN);
    }
    return new ConstantSeries(levels);
  }

  IntStream indices() {
    return IntStream.range(0, levels.length).filter(m -> !Double.isNaN(levels[m]));
  }

  /** Returns the problem with these series as gaps, which are tied to no state or other series. */
  KalmanProblem hiddenFrom(KalmanProblem problem) {
    Panel panel = problem.panel();
    Panel.Cells cells = (n, m) -> Double.isNaN(levels[m]) ? panel.value(n, m) : Double.NaN;
    Panel rest = Panel.of(panel.steps(), panel.names(), cells).withTimeline(panel.timeline());
    return new KalmanProblem(detached(problem.system(), 1), rest, problem.controls());
  }

  /**
   * Returns the posterior of the whole problem, under a system that gives these series their values
   * through d, without noise. Their readings are then certain, so the states stay as they are.
   */
  KalmanPosterior restoredTo(KalmanPosterior rest, KalmanProblem whole) {
    double[] shift = new double[levels.length];
    indices().forEach(m -> shift[m] = levels[m]);
    KalmanParameters system =
        detached(rest.problem().system(), 0)
            .map(e -> e, e -> e.withIntercept(Matrices.plus(e.intercept(), 1, shift)));
    return new KalmanPosterior(
        whole.with(system),
        rest.moments(),
        rest.form(),
        rest.reason(),
        rest.backend(),
        rest.threads());
  }

  /** Zeroes these series' loadings, and gives them independent noise of some variance. */
  private KalmanParameters detached(KalmanParameters system, double variance) {
    double[][] c = RowMatrices.copy(system.observation(0).matrix());
    double[][] r = RowMatrices.copy(system.observation(0).noise().matrix());
    for (int m : indices().toArray()) {
      Arrays.fill(c[m], 0);
      for (int k = 0; k < r.length; k++) {
        r[m][k] = k == m ? variance : 0;
        r[k][m] = r[m][k];
      }
    }
    FactoredCovariance noise = FactoredCovariance.of("R", r, r.length);
    return system.map(e -> e, e -> e.withMatrix(c).withNoise(noise));
  }
}
