package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * The RTS smoother in the filter's own coordinates, x[n] = μ[n] + L[n] z[n].
 *
 * <p>The forward pass leaves z[n] = g + G z[n+1] + r, where r is independent of all later readings.
 * Running that backwards inverts no predicted covariance and subtracts no variances. It also stays
 * stable where the usual gain J tends to A⁻¹ and magnifies rounding, as with Q = 0.
 */
final class SquareRootSmoother {
  private final int d;
  private final int steps;

  /** Holds μ, then the smoothed means. */
  final double[] means;

  /** Holds L, then the smoothed covariances. */
  final double[] covariances;

  /** Holds G, then the lag-one covariances. */
  final double[] crosses;

  final double[] shifts;

  /** Holds the LDLᵀ factors of cov(r), then of the smoothed covariances, with D on the diagonal. */
  final double[] remainders;

  SquareRootSmoother(KalmanProblem problem) {
    problem.requireMemory(2, 3);
    d = problem.system().states();
    steps = problem.steps();
    means = new double[steps * d];
    covariances = new double[steps * d * d];
    crosses = new double[(steps - 1) * d * d];
    shifts = new double[(steps - 1) * d];
    remainders = new double[steps * d * d];
  }

  static StateMoments smooth(KalmanProblem problem) {
    SquareRootSmoother smoother = new SquareRootSmoother(problem);
    FactoredState last = smoother.forward(problem);
    smoother.backward(last.variances);
    return new StateMoments(
        smoother.means,
        smoother.covariances,
        smoother.crosses,
        smoother.remainders,
        last.logLikelihood,
        last.certainReadings);
  }

  /** Filters, and leaves μ, L, g, G and the factors of cov(r). */
  FactoredState forward(KalmanProblem problem) {
    KalmanParameters system = problem.system();
    FactoredState state = new FactoredState(system, problem, true);
    double[][] own = Arrays.copyOf(state.lower, d);
    double[][] lagged = Arrays.copyOfRange(state.lower, d, 2 * d);
    double[][] remainder = Arrays.copyOfRange(state.work, d, 2 * d);
    double[][] factors = new double[d][d];
    double[] row = new double[system.series()];
    for (int n = 0; n < steps; n++) {
      if (n > 0) {
        state.predict(system.transition(n), problem.inputs(n), n);
      }
      state.condition(system.observation(n), problem.readings(n, row), problem.inputs(n), n);
      System.arraycopy(state.mean, 0, means, n * d, d);
      RowMatrices.store(own, covariances, n);
      if (n > 0) {
        for (int j = 0; j < d; j++) {
          state.flush(d + j);
          factors[j][j] =
              RowMatrices.eliminate(remainder, state.weights, j, RowMatrices.UNDERFLOW, factors);
          requireKnown(state.diffuse && Diffuse.is(factors[j][j]), j, problem, n - 1);
        }
        RowMatrices.store(factors, remainders, n - 1);
        RowMatrices.store(lagged, crosses, n - 1);
        System.arraycopy(state.mean, d, shifts, (n - 1) * d, d);
      }
    }
    for (int j = 0; j < d; j++) {
      requireKnown(state.diffuse && Diffuse.is(state.variances[j]), j, problem, steps - 1);
    }
    return state;
  }

  private void requireKnown(boolean diffuse, int j, KalmanProblem problem, int step) {
    if (diffuse) {
      throw new ArithmeticException(
          "the readings do not determine the diffuse start: state %s of %s is still unknown at %s; give it a variance in P0"
              .formatted(j + 1, d, problem.time(step)));
    }
  }

  private void backward(double[] variances) {
    double[] z = new double[d];
    double[] later = new double[d];
    double[][] factor = Matrices.rows(d, Matrices.identity(d, 1)); // of cov(z)
    double[][] root = new double[d][d]; // of cov(x)
    double[][] l = new double[d][d];
    double[][] g = new double[d][d];
    double[][] out = new double[d][d];
    double[][] work = new double[d][2 * d];
    double[] weights = new double[2 * d];
    for (int n = steps - 1; n >= 0; n--) {
      load(covariances, n, l);
      if (n < steps - 1) {
        load(crosses, n, g);
        System.arraycopy(z, 0, later, 0, d);
        RowMatrices.timesLower(g, factor, work);
        for (int i = 0; i < d; i++) {
          z[i] = shifts[n * d + i] + Matrices.dot(g[i], later);
          System.arraycopy(remainders, (n * d + i) * d, work[i], d, d);
          weights[i] = variances[i];
          weights[d + i] = work[i][d + i];
          work[i][d + i] = 1;
        }
        cross(n, l, work, variances, root);
        for (int j = 0; j < d; j++) {
          variances[j] = RowMatrices.eliminate(work, weights, j, RowMatrices.UNDERFLOW, factor);
        }
      }
      for (int i = 0; i < d; i++) {
        means[n * d + i] += Matrices.dot(l[i], z);
      }
      RowMatrices.timesLower(l, factor, root);
      RowMatrices.square(root, variances, out);
      RowMatrices.store(out, covariances, n);
      RowMatrices.store(root, remainders, n);
      for (int i = 0; i < d; i++) {
        remainders[(n * d + i) * d + i] = variances[i];
      }
    }
  }

  /** cov(x[n], x[n+1]) = L · carried · diag(variances) · rootᵀ. */
  private void cross(int n, double[][] l, double[][] carried, double[] variances, double[][] root) {
    Arrays.fill(crosses, n * d * d, (n + 1) * d * d, 0);
    for (int k = 0; k < d; k++) {
      for (int j = 0; j < d; j++) {
        double entry = RowMatrices.inner(carried[k], variances, root[j]);
        for (int i = k; i < d; i++) {
          crosses[(n * d + i) * d + j] += l[i][k] * entry;
        }
      }
    }
  }

  private void load(double[] history, int n, double[][] out) {
    for (int i = 0; i < d; i++) {
      System.arraycopy(history, (n * d + i) * d, out[i], 0, d);
    }
  }
}
