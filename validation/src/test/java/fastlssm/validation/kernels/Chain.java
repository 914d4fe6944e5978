package fastlssm.validation.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.kernels.internal.chain.ArraySmoother;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.ChainSystem;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;

/** A state-space chain's precision in blocks, and its solution by one dense inverse. */
final class Chain {
  final int d;
  final int states;
  final ChainSystem system;
  final double[] means;
  final double[] covariances;
  final double[] crosses;
  final double logDeterminant;

  /** Builds xₙ = A xₙ₋₁ + noise, with A the persistence times an orthogonal matrix. */
  Chain(
      long seed,
      int d,
      int states,
      double persistence,
      boolean shared,
      java.util.function.IntPredicate observed) {
    this.d = d;
    this.states = states;
    Random random = new Random(seed);
    SimpleMatrix psi = new SimpleMatrix(states * d, states * d);
    SimpleMatrix right = new SimpleMatrix(states * d, 1);
    SimpleMatrix a = Dense.orthogonal(random, d).scale(persistence);
    double[] upper = Dense.flat(a.transpose().negative());
    for (int n = 0; n < states; n++) {
      Dense.addBlock(psi, n, n, SimpleMatrix.identity(d));
      if (observed.test(n)) {
        Dense.addBlock(psi, n, n, Dense.positiveDefinite(random, d));
        right.insertIntoThis(n * d, 0, Dense.random(random, d, 1));
      }
      if (n > 0) {
        a = shared ? a : Dense.orthogonal(random, d).scale(persistence);
        Dense.addBlock(psi, n - 1, n - 1, a.transpose().mult(a));
        Dense.addBlock(psi, n, n - 1, a.negative());
        Dense.addBlock(psi, n - 1, n, a.transpose().negative());
      }
    }
    system =
        new ChainSystem(band(psi, 0), shared ? upper : band(psi, 1), shared, Dense.flat(right));
    SimpleMatrix sigma = psi.invert();
    means = Dense.flat(sigma.mult(right));
    covariances = band(sigma, 0);
    crosses = band(sigma, 1);
    logDeterminant = Dense.logDeterminant(psi);
  }

  private double[] band(SimpleMatrix matrix, int offset) {
    double[] band = new double[(states - offset) * d * d];
    for (int n = 0; n + offset < states; n++) {
      System.arraycopy(
          Dense.flat(Dense.block(matrix, d, n, n + offset)), 0, band, n * d * d, d * d);
    }
    return band;
  }

  ChainResult emptyResult() {
    return new ChainResult(
        new double[means.length],
        new double[covariances.length],
        false,
        new double[crosses.length]);
  }

  /** Checks a plan's solution, twice on one workspace, and returns the share that it read. */
  double check(Plan plan) {
    String what =
        plan.arithmetic().description()
            + ", threads "
            + plan.threads()
            + ", D "
            + d
            + ", N "
            + states;
    ArraySmoother smoother = new ArraySmoother(plan, d, states);
    for (int pass = 0; pass < 2; pass++) {
      ChainResult result = emptyResult();
      double found = smoother.solve(system, result);
      assertEquals(logDeterminant, found, 1e-10 * Math.max(1, Math.abs(logDeterminant)), what);
      Dense.assertClose(means, result.means(), 1e-10, "means, " + what);
      Dense.assertClose(covariances, result.covariances(), 1e-10, "covariances, " + what);
      Dense.assertClose(crosses, result.crosses(), 1e-10, "cross blocks, " + what);
    }
    return smoother.shareRead();
  }
}
