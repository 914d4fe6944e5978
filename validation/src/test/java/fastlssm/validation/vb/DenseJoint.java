package fastlssm.validation.vb;

import fastlssm.internal.Gamma;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.validation.Dense;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * One sequence's q(X) under autoregressive residuals, from a dense inverse. Each reading is taken
 * as the model states it: a regression on the states, of y − φy₋ or of a start scaled by √(1 − φ²).
 */
final class DenseJoint {
  /** A reading: target ~ N(cᵀ(now·xₙ + before·xₙ₋₁), 1/τ), and its density has the factor now. */
  record Reading(int series, int step, double target, double now, double before) {}

  final List<Reading> readings = new ArrayList<>();
  final SimpleMatrix mean;
  final SimpleMatrix covariance;

  /** The log of the integral over X of exp⟨log p(Y, X | parameters)⟩. */
  final double logNormaliser;

  private final int d;

  DenseJoint(double[][] y, Parameters q, Prior prior) {
    d = q.dimension();
    int size = (y.length + 1) * d;
    SimpleMatrix psi = new SimpleMatrix(size, size);
    SimpleMatrix v = new SimpleMatrix(size, 1);
    SimpleMatrix a = new SimpleMatrix(d, d, true, q.dynamics().mean());
    SimpleMatrix lambda = new SimpleMatrix(d, d, true, prior.initialPrecision());
    SimpleMatrix initial = new SimpleMatrix(prior.initialMean());
    Dense.addBlock(psi, 0, 0, lambda);
    addVector(v, 0, lambda.mult(initial));
    double constant = 0.5 * (Dense.logDeterminant(lambda) - initial.dot(lambda.mult(initial)));
    for (int n = 1; n <= y.length; n++) {
      Dense.addBlock(psi, n - 1, n - 1, gram(q.dynamics()));
      Dense.addBlock(psi, n, n, SimpleMatrix.identity(d));
      Dense.addBlock(psi, n, n - 1, a.negative());
      Dense.addBlock(psi, n - 1, n, a.transpose().negative());
      addReadings(y, n, q.persistence());
    }
    for (Reading r : readings) {
      Gamma tau = q.noise().get(r.series);
      SimpleMatrix k = gram(q.loadings().get(r.series)).scale(tau.mean());
      SimpleMatrix u = new SimpleMatrix(q.loadings().get(r.series).mean()).scale(tau.mean());
      Dense.addBlock(psi, r.step, r.step, k.scale(r.now * r.now));
      Dense.addBlock(psi, r.step - 1, r.step - 1, k.scale(r.before * r.before));
      Dense.addBlock(psi, r.step - 1, r.step, k.scale(r.before * r.now));
      Dense.addBlock(psi, r.step, r.step - 1, k.scale(r.before * r.now));
      addVector(v, r.step, u.scale(r.target * r.now));
      addVector(v, r.step - 1, u.scale(r.target * r.before));
      constant += 0.5 * (tau.meanLog() - Math.log(2 * Math.PI) - tau.mean() * r.target * r.target);
      constant += Math.log(r.now);
    }
    covariance = psi.invert();
    mean = covariance.mult(v);
    logNormaliser = constant + 0.5 * (v.dot(mean) - Dense.logDeterminant(psi));
  }

  private void addReadings(double[][] y, int n, double[] phi) {
    for (int m = 0; m < phi.length; m++) {
      double value = y[n - 1][m];
      if (Double.isNaN(value)) {
        continue;
      }
      double root = Math.sqrt(1 - phi[m] * phi[m]);
      readings.add(
          n > 1 && !Double.isNaN(y[n - 2][m])
              ? new Reading(m, n, value - phi[m] * y[n - 2][m], 1, -phi[m])
              : new Reading(m, n, root * value, root, 0));
    }
  }

  private void addVector(SimpleMatrix v, int state, SimpleMatrix term) {
    v.insertIntoThis(state * d, 0, v.rows(state * d, state * d + d).plus(term));
  }

  /** Returns ⟨z⟩ for a reading's regressor z = now·xₙ + before·xₙ₋₁. */
  SimpleMatrix regressor(Reading r) {
    return selector(r).mult(mean.rows((r.step - 1) * d, (r.step + 1) * d));
  }

  /** Returns ⟨zzᵀ⟩. */
  SimpleMatrix regressorSecond(Reading r) {
    int from = (r.step - 1) * d;
    SimpleMatrix pair = covariance.extractMatrix(from, from + 2 * d, from, from + 2 * d);
    SimpleMatrix z = regressor(r);
    return selector(r).mult(pair).mult(selector(r).transpose()).plus(z.mult(z.transpose()));
  }

  private SimpleMatrix selector(Reading r) {
    SimpleMatrix identity = SimpleMatrix.identity(d);
    return identity.scale(r.before).concatColumns(identity.scale(r.now));
  }

  /** Returns the sum of the rows' ⟨rrᵀ⟩. */
  static SimpleMatrix gram(GaussianRows rows) {
    int d = rows.d();
    SimpleMatrix means = new SimpleMatrix(rows.count(), d, true, rows.mean());
    SimpleMatrix spread = new SimpleMatrix(d, d, true, rows.covariance());
    return means.transpose().mult(means).plus(rows.count(), spread);
  }

  /** Returns the KL divergence of rows and their columns' precisions from their prior. */
  static double divergence(List<GaussianRows> blocks, List<Gamma> precisions, Gamma prior) {
    double sum = precisions.stream().mapToDouble(p -> p.divergenceFrom(prior)).sum();
    for (GaussianRows rows : blocks) {
      int d = rows.d();
      SimpleMatrix gram = gram(rows);
      double logDeterminant = Dense.logDeterminant(new SimpleMatrix(d, d, true, rows.covariance()));
      sum -= 0.5 * rows.count() * (logDeterminant + d);
      for (int j = 0; j < d; j++) {
        Gamma precision = precisions.get(j);
        sum += 0.5 * (precision.mean() * gram.get(j, j) - rows.count() * precision.meanLog());
      }
    }
    return sum;
  }
}
