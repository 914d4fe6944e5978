package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.Matrices;

/** What some nodes of a level add to the E-step's sums. */
final class LevelStatistics {
  double[] first;
  double[] firstSecond;

  // These three lack the parents' covariance, which is the level above's `inherited`.
  double[] uu;
  double[] uv;
  double[] vv;

  /** The covariances of all steps but the first, summed once for each child. */
  double[] inherited;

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
    first = Matrices.plus(first, 1, other.first);
    firstSecond = Matrices.plus(firstSecond, 1, other.firstSecond);
    uu = Matrices.plus(uu, 1, other.uu);
    uv = Matrices.plus(uv, 1, other.uv);
    vv = Matrices.plus(vv, 1, other.vv);
    inherited = Matrices.plus(inherited, 1, other.inherited);
    squaredErrors += other.squaredErrors;
    logDeterminant += other.logDeterminant;
  }
}
