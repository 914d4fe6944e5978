package fastlssm.internal.hierarchy.variational;

import fastlssm.internal.Matrices;
import fastlssm.internal.hierarchy.Definite;
import fastlssm.internal.hierarchy.Dynamics;
import java.util.Arrays;

/**
 * A level's dynamics in information form, with Q = σ²Σ⁻¹ and B = I − A. A <i>path</i> is one node's
 * T·d numbers, and eₜ = Q(θₜ − Aθₜ₋₁ − Bpₜ) is its weighted innovation, for t ≥ 1. Immutable.
 */
final class InformationDynamics {
  final int d;
  final double[] q;
  final double[] qa;
  final double[] qb;
  final double[] aqa;
  final double[] aqb;
  final double[] bqb;

  /** The precision of the first state. */
  final double[] initial;

  /** That precision times the mean of the first state. */
  final double[] initialShift;

  private final int length;
  private final double[] aTransposed;
  private final double[] bTransposed;

  InformationDynamics(Dynamics dynamics, double noise, int level, int steps) {
    d = dynamics.initialMean().length;
    length = steps * d;
    double[] a = dynamics.transition();
    double[] b = Matrices.plus(Matrices.identity(d, 1), -1, a);
    aTransposed = Matrices.transpose(d, a);
    bTransposed = Matrices.transpose(d, b);
    initial =
        Matrices.scaled(
            noise, Definite.factor(d, dynamics.initialCovariance(), level, 0).inverse());
    initialShift = Matrices.apply(initial, dynamics.initialMean());
    q = Matrices.scaled(noise, Definite.factor(d, dynamics.noise(), level, 1).inverse());
    qa = Matrices.multiply(d, q, a);
    qb = Matrices.multiply(d, q, b);
    aqa = Matrices.congruence(d, aTransposed, q);
    aqb = Matrices.multiply(d, aTransposed, qb);
    bqb = Matrices.congruence(d, bTransposed, q);
  }

  /** eₜ = Q(θₜ − Aθₜ₋₁), for the path θ that starts at {@code at}. */
  void innovations(double[] theta, int at, double[] e) {
    Arrays.fill(e, 0);
    addProducts(1, q, theta, at + d, e, d, length - d);
    addProducts(-1, qa, theta, at, e, d, length - d);
  }

  /** eₜ −= count · QBpₜ, where e belongs to the sum of {@code count} children of p. */
  void subtractParent(int count, double[] parent, int at, double[] e) {
    addProducts(-count, qb, parent, at + d, e, d, length - d);
  }

  /** rₜ += Aᵀeₜ₊₁ − eₜ: the gradient of the log density in the node's own path. */
  void pullNode(double[] e, double[] r, int at) {
    addProducts(1, aTransposed, e, d, r, at, length - d);
    for (int i = d; i < length; i++) {
      r[at + i] -= e[i];
    }
  }

  /** rₜ += Bᵀeₜ: the gradient in its parent's path. */
  void pullParent(double[] e, double[] r, int at) {
    addProducts(1, bTransposed, e, d, r, at + d, length - d);
  }

  /** Adds the gradient of the first state's log density, less its constant part. */
  void pullStart(double[] theta, double[] r, int at) {
    addProducts(-1, initial, theta, at, r, at, d);
  }

  /** Adds that constant part. */
  void shiftStart(double[] r, int at) {
    for (int i = 0; i < d; i++) {
      r[at + i] += initialShift[i];
    }
  }

  /** yₜ += factor · M xₜ, over {@code span} numbers. Time is innermost, as d is small. */
  private void addProducts(
      double factor, double[] m, double[] x, int from, double[] y, int to, int span) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        double entry = factor * m[i * d + j];
        for (int p = 0; p < span; p += d) {
          y[to + i + p] += entry * x[from + j + p];
        }
      }
    }
  }
}
