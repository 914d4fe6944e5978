package fastlssm.internal.hierarchy.variational;

import java.util.Arrays;
import java.util.stream.Stream;

/** What some nodes of a level add to the E-step's sums. */
final class LevelStatistics {
  final double[] first;
  final double[] firstSecond;

  // These three lack the parents' covariance, which is the level above's `inherited`.
  final double[] uu;
  final double[] uv;
  final double[] vv;

  /** The covariances of all steps but the first, summed once for each child. */
  final double[] inherited;

  double squaredErrors;
  double logDeterminant;

  LevelStatistics(int d) {
    first = new double[d];
    firstSecond = new double[d * d];
    uu = new double[d * d];
    uv = new double[d * d];
    vv = new double[d * d];
    inherited = new double[d * d];
  }

  void add(LevelStatistics other) {
    add(other.first, first);
    add(other.firstSecond, firstSecond);
    add(other.uu, uu);
    add(other.uv, uv);
    add(other.vv, vv);
    add(other.inherited, inherited);
    squaredErrors += other.squaredErrors;
    logDeterminant += other.logDeterminant;
  }

  boolean isFinite() {
    return Double.isFinite(squaredErrors + logDeterminant)
        && Stream.of(firstSecond, uu, uv, vv, inherited)
            .flatMapToDouble(Arrays::stream)
            .allMatch(Double::isFinite);
  }

  private static void add(double[] term, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += term[i];
    }
  }
}
