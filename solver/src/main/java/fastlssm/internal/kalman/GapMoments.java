package fastlssm.internal.kalman;

/** The mean and the standard deviation of each missing reading, as {@code [series][step]}. */
public record GapMoments(double[][] means, double[][] deviations) {
  /** Conditions each gap on the smoothed state, and on the noise of its row's readings. */
  public static GapMoments of(KalmanPosterior posterior) {
    KalmanProblem problem = posterior.problem();
    int series = problem.system().series();
    double[][] means = new double[series][problem.steps()];
    double[][] deviations = new double[series][problem.steps()];
    Decorrelation row = new Decorrelation(series, problem.system().states());
    double[] readings = new double[series];
    for (int n = 0; n < problem.steps(); n++) {
      Equation observation = problem.system().observation(n);
      row.select(observation, problem.readings(n, readings));
      if (row.count == series) {
        continue;
      }
      double[] x = posterior.mean(n);
      row.residuals(observation, readings, x, problem.inputs(n));
      for (int i = row.count; i < series; i++) {
        int m = row.order[i];
        means[m][n] = observation.mean(m, x, problem.inputs(n)) - row.values[i];
        deviations[m][n] =
            Math.sqrt(posterior.moments().variance(n, row.loadings[i]) + row.variances[i]);
      }
    }
    return new GapMoments(means, deviations);
  }
}
