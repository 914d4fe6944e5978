package fastlssm.hierarchy;

/**
 * A Gaussian forecast of one response, in its own units.
 *
 * @param mean its expected value
 * @param variance that of the response, noise included
 */
public record ResponseForecast(double mean, double variance) {}
