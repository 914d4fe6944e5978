package fastlssm;

/**
 * How one series relates to the state-space model: reading = centre + scale · (cᵀx + noise).
 *
 * @param name its name
 * @param row its row of C, or −1 if it was empty or constant and so left out
 * @param centre the centre; NaN for an empty series
 * @param scale the scale. Its sign is taken from the data, so that negating a series changes
 *     nothing that the model sees.
 */
record SeriesModel(String name, int row, double centre, double scale) {
  boolean fitted() {
    return row >= 0;
  }
}
