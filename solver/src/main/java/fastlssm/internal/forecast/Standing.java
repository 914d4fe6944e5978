package fastlssm.internal.forecast;

import java.util.List;

/**
 * Where one series stands at the end of a history.
 *
 * @param states (ℓ, b, u) under each of its {@link Rule#models}
 * @param tables the drifting part of each season; empty for one that does not drift
 * @param age how many steps the filters have taken in
 * @param volatility the recent size of its changes
 * @param lag by how many steps the states are out of date, because the series ended early
 * @param inferred the variance that the states have from being inferred from the other series
 * @param noise the variance of the noise of a reading
 */
record Standing(
    List<double[]> states,
    List<double[]> tables,
    int age,
    double volatility,
    double lag,
    double inferred,
    double noise) {}
