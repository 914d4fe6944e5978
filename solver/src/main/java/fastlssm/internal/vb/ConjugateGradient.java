package fastlssm.internal.vb;

import fastlssm.internal.Matrices;

/**
 * A few steps of Polak–Ribière ascent. The line search uses the gradient that comes with each
 * value, so it takes about three evaluations, and it steps back from a singular rotation's −∞.
 */
final class ConjugateGradient {
  private static final int TRIALS = 20;

  /** A line search ends when the slope has fallen to this share of its start. */
  private static final double FLAT = 0.05;

  /** A function that writes its gradient. */
  interface Objective {
    double evaluate(double[] point, double[] gradient);
  }

  private record Point(double[] at, double value, double[] gradient, double step) {}

  private ConjugateGradient() {}

  /** Returns a point whose value is at least that of the start. */
  static double[] ascend(Objective objective, double[] start, int steps) {
    Point best = evaluate(objective, start, 0);
    double[] direction = best.gradient;
    double step = 0.1 / Math.sqrt(Matrices.dot(direction, direction));
    for (int i = 0; i < steps; i++) {
      Point next = search(objective, best, direction, step);
      if (!(next.value > best.value)) {
        break;
      }
      double change =
          Matrices.dot(next.gradient, next.gradient) - Matrices.dot(next.gradient, best.gradient);
      double beta = Math.max(0, change / Matrices.dot(best.gradient, best.gradient));
      direction = Matrices.plus(next.gradient, beta, direction);
      if (Matrices.dot(direction, next.gradient) <= 0) {
        direction = next.gradient;
      }
      step = next.step;
      best = next;
    }
    return best.at;
  }

  /** Looks for a zero of the slope by safeguarded secants, and returns the best point seen. */
  private static Point search(Objective objective, Point from, double[] direction, double first) {
    double startSlope = Matrices.dot(from.gradient, direction);
    double low = 0;
    double lowSlope = startSlope;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = Double.NaN;
    Point best = from;
    double step = first;
    for (int trial = 0; trial < TRIALS && startSlope * step > Math.ulp(from.value); trial++) {
      Point point = evaluate(objective, Matrices.plus(from.at, step, direction), step);
      double slope = Matrices.dot(point.gradient, direction);
      boolean better = point.value > best.value;
      if (better) {
        best = point;
        if (Math.abs(slope) < FLAT * startSlope) {
          break;
        }
      }
      if (better && slope > 0) {
        low = step;
        lowSlope = slope;
      } else {
        high = step;
        highSlope = slope < 0 ? slope : Double.NaN;
      }
      if (Double.isInfinite(high)) {
        step *= slope < startSlope ? Math.min(30, startSlope / (startSlope - slope)) : 4;
      } else {
        double share = Double.isNaN(highSlope) ? 0.3 : lowSlope / (lowSlope - highSlope);
        step = low + (high - low) * Math.max(0.01, Math.min(0.95, share));
      }
    }
    return best;
  }

  private static Point evaluate(Objective objective, double[] at, double step) {
    double[] gradient = new double[at.length];
    return new Point(at, objective.evaluate(at, gradient), gradient, step);
  }
}
