package fastlssm;

/**
 * A reading that was left out as a fault. The numbers are in its series' unit.
 *
 * @param step n, from 0
 * @param series m, from 0, in the panel's order
 * @param reading the value in the panel
 * @param expected the estimate from the other readings
 * @param standardDeviation the predictive standard deviation of a reading there
 */
public record Outlier(
    int step, int series, double reading, double expected, double standardDeviation) {}
