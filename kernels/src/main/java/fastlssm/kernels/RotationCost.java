package fastlssm.kernels;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.memory.Arguments;
import fastlssm.kernels.internal.plan.Planner;
import fastlssm.kernels.internal.rotation.RotationObjective;
import fastlssm.kernels.internal.rotation.RotationTerms;
import java.util.stream.IntStream;

/**
 * What the lower bound loses, up to a constant, under the change of basis x → R x, C → C R⁻¹, A → R
 * A R⁻¹, with the relevances q(α) and q(γ) brought up to date. The covariance that the rows of A
 * share becomes R⁻ᵀΣₐR⁻¹ tr(RᵀR) / D. An instance is a workspace for any number of evaluations,
 * which allocate nothing. It is not thread-safe.
 */
public final class RotationCost {
  private final int d;
  private final Backend backend;
  private final RotationObjective objective;

  /**
   * Copies what it needs.
   *
   * @param statistics the sums of q(X)
   * @param parameters the current ones, of which ⟨A⟩, ⟨AᵀA⟩, m₀ and Λ₀ are used. ⟨AᵀA⟩ must be
   *     ⟨A⟩ᵀ⟨A⟩ + DΣₐ
   * @param loadingsGram ⟨CᵀC⟩, row-major: D·D doubles
   * @param priorShape the shape of the gamma prior on each α and γ, above 0
   * @param priorRate its rate, above 0
   * @param backend the back end; one that is named and cannot load is an error
   * @throws IllegalArgumentException if an array has the wrong length, or a number is not finite
   */
  public RotationCost(
      SufficientStatistics statistics,
      ExpectedParameters parameters,
      double[] loadingsGram,
      double priorShape,
      double priorRate,
      Backend backend) {
    d = statistics.initialMean().length;
    int series = statistics.counts().length;
    long square = (long) d * d;
    parameters.check(d, series);
    Arguments.finite("loadingsGram", loadingsGram, square);
    Arguments.finite("initialSecond", statistics.initialSecond(), square);
    Arguments.finite("before", statistics.before(), square);
    Arguments.finite("after", statistics.after(), square);
    Arguments.finite("cross", statistics.cross(), square);
    if (!(priorShape > 0 && priorRate > 0 && Double.isFinite(priorShape + priorRate))) {
      throw new IllegalArgumentException(
          "the prior's shape and rate must be positive, not " + priorShape + " and " + priorRate);
    }
    double[] a = parameters.dynamics();
    double[] transposed = transposed(a);
    double[] mixed = product(a, statistics.cross());
    double[] innovations = product(product(a, statistics.before()), transposed);
    double[] covariance = product(transposed, a);
    double[] shift = parameters.initialShift();
    double[] linear = new double[d * d];
    double spread = 0;
    for (int p = 0; p < d * d; p++) {
      innovations[p] += statistics.after()[p] - mixed[p] - mixed[p % d * d + p / d];
      covariance[p] = (parameters.dynamicsGram()[p] - covariance[p]) / d;
      spread += covariance[p] * statistics.before()[p];
      linear[p] = shift[p / d] * statistics.initialMean()[p % d];
    }
    Arithmetic arithmetic = Planner.forRotation(backend);
    this.backend = arithmetic.backend();
    objective =
        new RotationObjective(
            arithmetic,
            d,
            new RotationTerms(
                (double) (statistics.steps() + statistics.sequences() - series - d),
                innovations,
                spread,
                parameters.initialPrecision(),
                statistics.initialSecond(),
                linear,
                a,
                covariance,
                loadingsGram,
                priorShape + d / 2.0,
                priorRate,
                priorShape + series / 2.0,
                priorRate));
  }

  /** Returns the back end that runs; never {@code AUTO}. */
  public Backend backend() {
    return backend;
  }

  /**
   * Returns the cost of a rotation. The bound rises by the cost of the identity less this.
   *
   * @param rotation R, row-major: D·D doubles. If it is singular, the cost is +∞ and no gradient is
   *     written
   * @param gradient takes the cost's derivative by each entry of R: D·D doubles
   */
  public double evaluate(double[] rotation, double[] gradient) {
    Arguments.finite("rotation", rotation, (long) d * d);
    Arguments.length("gradient", gradient, (long) d * d);
    double cost = -objective.evaluate(rotation, gradient);
    for (int p = 0; p < d * d && cost < Double.POSITIVE_INFINITY; p++) {
      gradient[p] = -gradient[p];
    }
    return cost;
  }

  private double[] product(double[] left, double[] right) {
    double[] out = new double[d * d];
    ScalarArithmetic.INSTANCE.denseMultiply(d, left, right, out);
    return out;
  }

  private double[] transposed(double[] matrix) {
    return IntStream.range(0, d * d).mapToDouble(p -> matrix[p % d * d + p / d]).toArray();
  }
}
