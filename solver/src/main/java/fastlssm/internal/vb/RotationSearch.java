package fastlssm.internal.vb;

import fastlssm.internal.Matrices;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.rotation.RotationObjective;
import fastlssm.kernels.internal.rotation.RotationTerms;

/**
 * Raises the rotation's cost by steps R ← (I + E)R, with E from Newton's method on each pair of
 * entries E[i,j] and E[j,i]. Such a step is a smooth function of the sums. Conjugate gradients are
 * not: they blew a difference in the last bit up to 10⁻³ in the estimates within 60 iterations.
 *
 * <p>Conjugate gradients do take the first few iterations of a fit, where the optimum is far off.
 * Newton steps there let ARD prune dimensions sooner, and more often one that was needed.
 */
final class RotationSearch {
  private static final int STEPS = 15;
  private static final int OPENING_STEPS = 10;

  /** A promised gain, for each state, above which the optimum counts as far off. */
  private static final double FAR = 0.05;

  private static final int HALVINGS = 12;

  /** A promised gain below this share of the cost could not be told from rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  private final RotationObjective cost;
  private final RotationTerms terms;
  private final int d;

  RotationSearch(Arithmetic arithmetic, int d, RotationTerms terms) {
    cost = new RotationObjective(arithmetic, d, terms);
    this.terms = terms;
    this.d = d;
  }

  /** Returns a rotation whose cost is at least that of the identity. */
  double[] run() {
    double[] r = Matrices.identity(d, 1);
    double[] gradient = new double[d * d];
    double value = cost.evaluate(r, gradient);
    for (int step = 0; step < STEPS; step++) {
      double[] slope = Matrices.multiply(d, gradient, Matrices.transpose(d, r));
      double[] e = newton(slope);
      double promised = Matrices.dot(e, slope);
      if (step == 0 && promised > FAR * Math.abs(terms.volume())) {
        return ConjugateGradient.ascend(cost::evaluate, r, OPENING_STEPS);
      }
      double[] direction = Matrices.multiply(d, e, r);
      double length = 1 / Math.sqrt(1 + Matrices.dot(e, e));
      boolean rose = false;
      for (int i = 0;
          i < HALVINGS && !rose && length * promised > NEGLIGIBLE * Math.abs(value);
          i++, length /= 2) {
        double[] trial = Matrices.plus(r, length, direction);
        double found = cost.evaluate(trial, gradient);
        // A step that gains far less than promised has overshot, and would amplify errors.
        rose = found - value > 0.25 * length * promised;
        r = rose ? trial : r;
        value = rose ? found : value;
      }
      if (!rose) {
        break;
      }
    }
    return r;
  }

  /** Divides the slope by the curvature that the cost would have if its matrices were diagonal. */
  private double[] newton(double[] slope) {
    double[] w = cost.innovations();
    double[] gamma = cost.loadingsRelevance();
    double[] alpha = cost.dynamicsRelevance();
    double series = 2 * terms.loadingsShape();
    double rows = 2 * terms.dynamicsShape();
    double coupling = Math.max(0, terms.volume() + 2 * series + 2 * rows);
    // Turning two dimensions of equal relevance into each other costs almost nothing.
    double least = 0.5 * (series + rows);
    double[] e = new double[d * d];
    for (int i = 0; i < d; i++) {
      e[i * d + i] = slope[i * d + i] / (w[i] + coupling);
      for (int j = 0; j < i; j++) {
        double a = w[j] + series * gamma[j] / gamma[i] + rows * alpha[j] / alpha[i];
        double b = w[i] + series * gamma[i] / gamma[j] + rows * alpha[i] / alpha[j];
        double c = Math.min(coupling, Math.sqrt(a * b) - least);
        double determinant = a * b - c * c;
        e[i * d + j] = (b * slope[i * d + j] - c * slope[j * d + i]) / determinant;
        e[j * d + i] = (a * slope[j * d + i] - c * slope[i * d + j]) / determinant;
      }
    }
    return e;
  }
}
