package fastlssm.internal.variables;

import java.util.Arrays;
import java.util.List;

/** A direction, which the model sees as its cosine and its sine. */
final class Angle implements Predictive {
  /** The standard deviation of a direction that is wholly unknown, in radians. */
  private static final double UNIFORM = Math.PI / Math.sqrt(3);

  private final Variable variable;
  private final Level cosine;
  private final Level sine;

  Angle(Variable variable, Gaussians cosine, Gaussians sine) {
    this.variable = variable;
    this.cosine = new Level(cosine, Range.ALL);
    this.sine = new Level(sine, Range.ALL);
  }

  /**
   * Returns whether a series looks like a direction in degrees: but for a few fault codes it spans
   * one turn, and it leaps most of that more often than half of it.
   */
  static boolean wraps(List<double[]> pieces) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    long inside = 0;
    long outside = 0;
    long whole = 0;
    long half = 0;
    for (double[] piece : pieces) {
      double previous = Double.NaN;
      for (double y : piece) {
        if (isDirection(y)) {
          least = Math.min(least, y);
          most = Math.max(most, y);
          double jump = Math.abs(y - previous);
          whole += jump > 300 ? 1 : 0;
          half += jump > 150 && jump < 210 ? 1 : 0;
          inside++;
        } else if (!Double.isNaN(y)) {
          outside++;
        }
        previous = isDirection(y) ? y : Double.NaN;
      }
    }
    if (20 * outside >= inside || most - least > 360 || whole < 3 || whole <= half) {
      return false;
    }
    // A quiet series with a few spikes of over 300 leaps too, but it keeps to one side.
    double middle = (least + most) / 2;
    long above =
        pieces.stream()
            .flatMapToDouble(Arrays::stream)
            .filter(y -> y > middle && isDirection(y))
            .count();
    return 20 * Math.min(above, inside - above) > inside;
  }

  /** Returns whether a reading could be a direction in degrees. */
  static boolean isDirection(double y) {
    return y >= -180 && y <= 360;
  }

  @Override
  public double mean(int step) {
    return quantile(step, 0);
  }

  /** Only the error across the direction turns it, and the more so the shorter the mean vector. */
  @Override
  public double deviation(int step, boolean noisy) {
    double c = cosine.mean(step);
    double s = sine.mean(step);
    double across = Math.hypot(s * cosine.deviation(step, noisy), c * sine.deviation(step, noisy));
    return Math.min(UNIFORM, across / Math.max(c * c + s * s, 1e-300)) / variable.radians();
  }

  @Override
  public double quantile(int step, double normal) {
    double turn = normal == 0 ? 0 : normal * deviation(step, true) * variable.radians();
    double limited = Math.max(-0.999 * Math.PI, Math.min(0.999 * Math.PI, turn));
    return wrapped(Math.atan2(sine.mean(step), cosine.mean(step)) + limited);
  }

  @Override
  public double[] draw(Draw draw) {
    double[] c = cosine.draw(draw);
    double[] s = sine.draw(draw);
    Arrays.setAll(c, n -> wrapped(Math.atan2(s[n], c[n])));
    return c;
  }

  private double wrapped(double radians) {
    Range range = variable.range();
    double turns = (radians / variable.radians() - range.low()) / (range.high() - range.low());
    return range.low() + (turns - Math.floor(turns)) * (range.high() - range.low());
  }
}
