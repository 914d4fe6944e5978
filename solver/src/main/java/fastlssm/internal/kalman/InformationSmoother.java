package fastlssm.internal.kalman;

import fastlssm.internal.Cholesky;
import fastlssm.internal.Matrices;
import fastlssm.kernels.NotPositiveDefiniteException;
import fastlssm.kernels.internal.chain.ArraySmoother;
import fastlssm.kernels.internal.chain.ChainResult;
import fastlssm.kernels.internal.chain.ChainSystem;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;

/** The smoother as one block-tridiagonal solve, Ψμ = v, on the kernels' back ends. */
final class InformationSmoother {
  /** The most by which this form may magnify rounding. */
  private static final double MAGNIFICATION = 1e5;

  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  /** This form cannot give an accurate answer. The message says why. */
  static final class Unsuitable extends Exception {
    private static final long serialVersionUID = 1;

    Unsuitable(String reason) {
      super(reason);
    }
  }

  private final KalmanProblem problem;
  private final KalmanParameters system;
  private final int d;
  private final int steps;
  private final Decorrelation row;
  private final double[] readings;
  private final double[] diagonal;
  private final double[] upper;

  /** P0⁻¹, then Q⁻¹ for each later step, or once for a constant system. */
  private final double[][][] precisions;

  /** Σ log det 2πR over the readings, plus the log-determinants of P0 and each Q. */
  private double normaliser;

  private InformationSmoother(KalmanProblem problem) {
    this.problem = problem;
    system = problem.system();
    d = system.states();
    steps = problem.steps();
    row = new Decorrelation(system.series(), d);
    readings = new double[system.series()];
    diagonal = new double[steps * d * d];
    upper = new double[(system.varies() ? steps : 1) * d * d];
    precisions = new double[system.varies() ? steps : 2][][];
  }

  static StateMoments smooth(KalmanProblem problem, Plan plan) throws Unsuitable {
    KalmanParameters system = problem.system();
    requireDefinite("P0", start(system), -1);
    for (int n = 0; n < system.length(); n++) {
      if (n > 0 || !system.varies()) {
        requireDefinite("Q", system.transition(n).noise(), system.varies() ? n : -1);
      }
      requireDefinite("R", system.observation(n).noise(), system.varies() ? n : -1);
    }
    problem.requireMemory(4, system.varies() ? 7 : 4);
    InformationSmoother smoother = new InformationSmoother(problem);
    smoother.addTransitions();
    smoother.addReadings();
    try {
      return smoother.solve(plan);
    } catch (NotPositiveDefiniteException e) {
      throw new Unsuitable(
          "the states' precision is lost to rounding at " + problem.time(e.step()));
    }
  }

  /**
   * Returns P0 with a variance of 1 for each diffuse state, which adds nothing to its
   * log-determinant.
   */
  private static FactoredCovariance start(KalmanParameters system) {
    double[][] matrix = RowMatrices.copy(system.initialCovariance().matrix());
    Arrays.stream(system.diffuseStates()).forEach(i -> matrix[i][i] = 1);
    return FactoredCovariance.of("P0", matrix, matrix.length);
  }

  private static void requireDefinite(String name, FactoredCovariance matrix, int step)
      throws Unsuitable {
    if (matrix.leastPivot() < 1 / MAGNIFICATION) {
      throw new Unsuitable(
          name
              + (matrix.leastPivot() == 0 ? " is singular" : " is nearly singular")
              + (step < 0 ? "" : " at step " + step));
    }
  }

  private void addTransitions() {
    double[] own = new double[d * d];
    double[] previous = new double[d * d];
    double logDeterminant = 0;
    for (int n = 0; n < steps; n++) {
      if (n < precisions.length) {
        FactoredCovariance noise = n == 0 ? start(system) : system.transition(n).noise();
        Cholesky factor = Cholesky.of(d, Matrices.flat("Q", noise.matrix(), d, d)).orElseThrow();
        own = factor.inverse();
        for (int i = 0; n == 0 && i < d; i++) {
          own[i * d + i] = system.diffuse()[i] ? 0 : own[i * d + i];
        }
        logDeterminant = factor.logDeterminant();
        precisions[n] = Matrices.rows(d, own);
        if (n > 0) {
          double[] a = Matrices.flat("A", system.transition(n).matrix(), d, d);
          double[] coupling = Matrices.multiply(d, Matrices.transpose(d, a), own);
          previous = Matrices.multiply(d, coupling, a);
          System.arraycopy(Matrices.scaled(-1, coupling), 0, upper, (n - 1) * d * d, d * d);
        }
      }
      normaliser += logDeterminant;
      addBlock(n, own);
      if (n > 0) {
        addBlock(n - 1, previous);
      }
    }
  }

  private void addReadings() {
    double[] block = new double[d * d];
    double logDeterminant = 0;
    for (int n = 0; n < steps; n++) {
      if (row.select(system.observation(n), problem.readings(n, readings))) {
        Arrays.fill(block, 0);
        logDeterminant = 0;
        for (int k = 0; k < row.count; k++) {
          logDeterminant += LOG_TWO_PI + Math.log(row.variances[k]);
          double[] c = row.loadings[k];
          for (int i = 0; i < d; i++) {
            double scaled = c[i] / row.variances[k];
            for (int j = 0; j <= i; j++) {
              block[i * d + j] += scaled * c[j];
            }
          }
        }
      }
      normaliser += logDeterminant;
      addBlock(n, block);
    }
  }

  private void addBlock(int n, double[] block) {
    for (int i = 0; i < block.length; i++) {
      diagonal[n * block.length + i] += block[i];
    }
  }

  private StateMoments solve(Plan plan) throws Unsuitable {
    double[] means = new double[steps * d];
    double[] covariances = new double[steps * d * d];
    double[] crosses = new double[(steps - 1) * d * d];
    double[] right = new double[steps * d];
    ChainSystem chain = new ChainSystem(diagonal, upper, !system.varies(), right);
    ArraySmoother smoother = new ArraySmoother(plan, d, steps);
    misfit(means, right);
    double logDeterminant =
        smoother.solve(chain, new ChainResult(means, covariances, false, crosses));
    // Ψᵢᵢ Σᵢᵢ measures how much cancels in the pivots. Multiplied by |μ|/σ, it measures how much
    // cancels in the right-hand side, which a second solve on the residuals can win back.
    boolean offset = false;
    for (int i = 0; i < means.length; i++) {
      int at = i * d + i % d;
      double magnification = diagonal[at] * covariances[at];
      if (!(magnification <= MAGNIFICATION)) {
        throw new Unsuitable(
            "the precision of state %s of %s is ill conditioned at %s: Q or R is tiny beside that state's variance"
                .formatted(i % d + 1, d, problem.time(i / d)));
      }
      offset |= magnification * Math.abs(means[i]) > 1e6 * Math.sqrt(covariances[at]);
    }
    double quadratic = misfit(means, right);
    if (offset) {
      double[] correction = new double[means.length];
      smoother.solve(chain, new ChainResult(correction, null, false, null));
      Matrices.add(1, correction, means);
      quadratic = misfit(means, right);
      // Rounding the means to doubles adds this much to the misfit, and no correction can remove
      // it.
      double floor = 0;
      for (int i = 0; i < means.length; i++) {
        floor += diagonal[i * d + i % d] * Math.ulp(means[i]) * Math.ulp(means[i]);
      }
      if (floor > 1e-10 * steps) {
        throw new Unsuitable("Q or R is as small as the rounding of the states' means");
      }
    }
    double logLikelihood = -(normaliser + logDeterminant + quadratic) / 2;
    if (!Double.isFinite(logLikelihood)) {
      throw new Unsuitable("the log-likelihood overflows");
    }
    return new StateMoments(
        means, covariances, crosses, null, logLikelihood, new long[system.series()]);
  }

  /**
   * Returns the weighted squares of all residuals at the given states, and sets right to v − Ψx.
   * The shorter yᵀR⁻¹y − vᵀμ would lose every digit to a large offset.
   */
  private double misfit(double[] states, double[] right) {
    Arrays.fill(right, 0);
    double[] x = new double[d];
    double[] before = new double[d];
    double[] error = new double[d];
    double sum = 0;
    for (int n = 0; n < steps; n++) {
      System.arraycopy(x, 0, before, 0, d);
      System.arraycopy(states, n * d, x, 0, d);
      double[] inputs = problem.inputs(n);
      Equation transition = system.transition(n);
      for (int i = 0; i < d; i++) {
        error[i] = x[i] - (n == 0 ? system.initialMean()[i] : transition.mean(i, before, inputs));
      }
      double[][] precision = precisions[Math.min(n, precisions.length - 1)];
      for (int i = 0; i < d; i++) {
        double pull = Matrices.dot(precision[i], error);
        sum += pull * error[i];
        right[n * d + i] -= pull;
        for (int j = 0; n > 0 && j < d; j++) {
          right[(n - 1) * d + j] += pull * transition.matrix()[i][j];
        }
      }
      row.select(system.observation(n), problem.readings(n, readings));
      row.residuals(system.observation(n), readings, x, inputs);
      for (int k = 0; k < row.count; k++) {
        double pull = row.values[k] / row.variances[k];
        sum += pull * row.values[k];
        for (int j = 0; j < d; j++) {
          right[n * d + j] += pull * row.loadings[k][j];
        }
      }
    }
    return sum;
  }
}
