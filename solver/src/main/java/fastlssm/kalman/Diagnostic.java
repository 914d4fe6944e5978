package fastlssm.kalman;

/**
 * The outcome of a χ² test on one series' standardised residuals.
 *
 * @param statistic the test's statistic
 * @param degreesOfFreedom those of its χ² distribution, with nothing taken off for learned
 *     parameters
 * @param pValue how often a right model gives a statistic at least this large
 */
public record Diagnostic(double statistic, int degreesOfFreedom, double pValue) {}
