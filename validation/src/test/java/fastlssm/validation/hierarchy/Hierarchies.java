package fastlssm.validation.hierarchy;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Dynamics;
import fastlssm.internal.hierarchy.TreeParameters;
import fastlssm.internal.hierarchy.TreeStatistics;
import fastlssm.validation.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** What the tests of both approximations of the hierarchical model share. */
final class Hierarchies {
  private Hierarchies() {}

  static TreeParameters withTransition(TreeParameters theta, double a) {
    return new TreeParameters(
        theta.levels().stream()
            .map(
                l ->
                    new Dynamics(
                        Matrices.identity(l.initialMean().length, a),
                        l.noise(),
                        l.initialMean(),
                        l.initialCovariance()))
            .toList(),
        theta.noise());
  }

  static TreeParameters withLevel(TreeParameters theta, int level, UnaryOperator<Dynamics> change) {
    List<Dynamics> levels = new ArrayList<>(theta.levels());
    levels.set(level, change.apply(levels.get(level)));
    return new TreeParameters(levels, theta.noise());
  }

  /** Multiplies a level's two covariances. */
  static TreeParameters scaled(TreeParameters theta, int level, double noise, double initial) {
    return withLevel(
        theta,
        level,
        l ->
            new Dynamics(
                l.transition(),
                Matrices.scaled(noise, l.noise()),
                l.initialMean(),
                Matrices.scaled(initial, l.initialCovariance())));
  }

  static void assertSums(
      TreeStatistics.Level expected, TreeStatistics.Level found, double tolerance) {
    Dense.assertClose(expected.first(), found.first(), tolerance, "first");
    Dense.assertClose(expected.firstSecond(), found.firstSecond(), tolerance, "firstSecond");
    Dense.assertClose(expected.uu(), found.uu(), tolerance, "uu");
    Dense.assertClose(expected.uv(), found.uv(), tolerance, "uv");
    Dense.assertClose(expected.vv(), found.vv(), tolerance, "vv");
  }
}
