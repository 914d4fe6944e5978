package fastlssm.internal.variables;

import java.util.Arrays;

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
