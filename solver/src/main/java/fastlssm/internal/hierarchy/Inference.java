package fastlssm.internal.hierarchy;

/**
 * One way to infer the states of fixed data. It is a workspace, and may start each E-step from
 * where the last ended. Not thread-safe.
 */
public interface Inference {
  /**
   * Runs an E-step.
   *
   * @param tolerance for an iterative method, roughly the relative error that the means may keep
   * @throws ArithmeticException naming the level and the step, if a precision is not definite
   */
  TreeStatistics expect(TreeParameters parameters, double tolerance);

  /** Returns the last E-step's means for a level, at (node·T + t)·d. */
  double[] means(int level);

  /** Returns the last E-step's covariances for a level, at (node·T + t)·d². */
  double[] covariances(int level);
}
