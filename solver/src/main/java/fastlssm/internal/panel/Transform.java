package fastlssm.internal.panel;

import fastlssm.Transformation;

/**
 * The map between a series' readings y and the model's scale z, through which every mean, interval
 * and draw goes: g(y) = centre + scale · z, where g is the identity, a square root or a logarithm.
 *
 * @param kind g; never {@code AUTO}
 * @param knee below this reading the logarithm goes on as a straight line, so that it takes zeros
 * @param centre the centre; NaN for a series with no readings
 * @param scale the scale; 0 for a series that is left out. Its sign is taken from the data, so that
 *     negating a series changes nothing that the model sees.
 */
public record Transform(Transformation kind, double knee, double centre, double scale) {
  /** Leaves the readings as they are. */
  public static final Transform IDENTITY = new Transform(0, 1);

  /** Returns a transform that only centres and scales. */
  public Transform(double centre, double scale) {
    this(Transformation.NONE, 0, centre, scale);
  }

  /** Returns whether it only centres and scales. */
  public boolean linear() {
    return kind == Transformation.NONE;
  }

  /** Returns a reading on the model's scale. */
  public double forward(double y) {
    if (linear()) {
      return (y - centre) / scale;
    } else if (kind == Transformation.SQRT) {
      return (Math.copySign(Math.sqrt(Math.abs(y)), y) - centre) / scale;
    }
    return ((y > knee ? Math.log(y / knee) : y / knee - 1) - centre) / scale;
  }

  /** Returns every reading of a column on the model's scale. */
  public double[] forward(double[] readings) {
    double[] z = new double[readings.length];
    forward(readings, z);
    return z;
  }

  /** Writes them to an array of the same length. */
  public void forward(double[] readings, double[] z) {
    for (int n = 0; n < z.length; n++) {
      z[n] = forward(readings[n]);
    }
  }

  /** Returns the reading at a point of the model's scale. */
  public double inverse(double z) {
    double g = centre + scale * z;
    if (linear()) {
      return g;
    } else if (kind == Transformation.SQRT) {
      return g * Math.abs(g);
    }
    return Math.min(knee * (g > 0 ? Math.exp(g) : g + 1), Double.MAX_VALUE);
  }
}
