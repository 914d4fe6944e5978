package fastlssm.kalman;

/**
 * The smoothed states, step after step in row-major arrays.
 *
 * @param means E x[n]
 * @param covariances cov(x[n])
 * @param crosses cov(x[n], x[n+1])
 * @param logLikelihood the log density of the readings
 */
record Posterior(double[] means, double[] covariances, double[] crosses, double logLikelihood) {}
