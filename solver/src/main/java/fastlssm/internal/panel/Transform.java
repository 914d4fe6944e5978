package fastlssm.internal.panel;

/**
 * The map between a series' readings y and the model's scale z, through which every mean, interval
 * and draw goes: y = centre + scale · z.
 *
 * @param centre the centre; NaN for a series with no readings
 * @param scale the scale; 0 for a series that is left out. Its sign is taken from the data, so that
 *     negating a series changes nothing that the model sees.
 */
public record Transform(double centre, double scale) {
  /** Leaves the readings as they are. */
  public static final Transform IDENTITY = new Transform(0, 1);

  /** Returns a reading on the model's scale. */
  public double forward(double y) {
    return (y - centre) / scale;
  }

  /** Returns the reading at a point of the model's scale. */
  public double inverse(double z) {
    return centre + scale * z;
  }

  /** Returns the standard deviation of a reading, given its variance on the model's scale. */
  public double deviation(double variance) {
    return Math.abs(scale) * Math.sqrt(variance);
  }

  /** Returns the transform whose unit is so many of this one's. */
  public Transform rescaled(double factor) {
    return new Transform(centre, scale * factor);
  }
}
