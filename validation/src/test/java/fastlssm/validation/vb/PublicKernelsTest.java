package fastlssm.validation.vb;

import static fastlssm.internal.vb.SeriesLoop.SERIAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.internal.Gamma;
import fastlssm.internal.vb.GaussianRows;
import fastlssm.internal.vb.LowerBound;
import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.Prior;
import fastlssm.internal.vb.Rotation;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.Execution;
import fastlssm.kernels.ExpectedParameters;
import fastlssm.kernels.PanelSmoother;
import fastlssm.kernels.RotationCost;
import fastlssm.kernels.SufficientStatistics;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The public smoother and rotation cost, against a dense inverse and the bound itself. */
class PublicKernelsTest {
  private static final int D = 3;
  private static final int SERIES = 5;
  private static final Execution SCALAR = Execution.of(Backend.SCALAR, 1);

  private final Problem problem = new Problem(1, D, SERIES, 0.4, 31, 47);
  private final Prior prior =
      new Prior(
          new Gamma(0.5, 0.2),
          new Gamma(0.5, 0.2),
          problem.prior.noise(),
          0,
          problem.prior.initialMean(),
          problem.prior.initialPrecision());
  private final States states = new States(Engines.plan(Backend.SCALAR, 1), prior, problem);
  private final Parameters q =
      problem.warmed(states).updateLoadingsRelevance(prior).updateDynamicsRelevance(prior);

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void theSmootherMatchesADenseInverse(Backend backend) {
    Engines.assumeSupported(backend);
    PanelSmoother smoother = smoother(Execution.of(backend, 2));
    assertEquals(backend, smoother.backend());
    double[] means = new double[80 * D];
    double[] covariances = new double[80 * D * D];
    smoother.states(expected(), means, covariances);
    SimpleMatrix cross = new SimpleMatrix(D, D);
    SimpleMatrix second = new SimpleMatrix(D, D);
    SimpleMatrix weighted = new SimpleMatrix(D, 1);
    int state = 0;
    for (double[][] y : problem.values) {
      DenseJoint dense = new DenseJoint(y, q.withPersistence(new double[SERIES]), prior);
      SimpleMatrix moment = dense.covariance.plus(dense.mean.mult(dense.mean.transpose()));
      for (int n = 0; n <= y.length; n++, state++) {
        SimpleMatrix mean = dense.mean.rows(n * D, n * D + D);
        Dense.assertClose(Dense.flat(mean), slice(means, state, D), 1e-10, "mean");
        Dense.assertClose(
            Dense.flat(Dense.block(dense.covariance, D, n, n)),
            slice(covariances, state, D * D),
            1e-10,
            "covariance");
        cross = n == 0 ? cross : cross.plus(Dense.block(moment, D, n - 1, n));
        if (n > 0 && !Double.isNaN(y[n - 1][3])) {
          second = second.plus(Dense.block(moment, D, n, n));
          weighted = weighted.plus(y[n - 1][3], mean);
        }
      }
    }
    SufficientStatistics sums = smoother.smooth(expected());
    Dense.assertClose(Dense.flat(cross), sums.cross(), 1e-10, "cross");
    Dense.assertClose(Dense.flat(second), slice(sums.second(), 3, D * D), 1e-10, "second");
    Dense.assertClose(Dense.flat(weighted), slice(sums.weighted(), 3, D), 1e-10, "weighted");
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void theCostIsWhatTheBoundLoses(Backend backend) {
    Engines.assumeSupported(backend);
    RotationCost cost =
        new RotationCost(
            smoother(SCALAR).smooth(expected()), expected(), q.loadingsGram(), 0.5, 0.2, backend);
    assertEquals(backend, cost.backend());
    double[] r = Dense.flat(SimpleMatrix.identity(D).plus(0.2, Dense.random(new Random(2), D, D)));
    double[] gradient = new double[D * D];
    double[] unused = new double[D * D];
    double loss =
        cost.evaluate(r, gradient) - cost.evaluate(Dense.flat(SimpleMatrix.identity(D)), unused);
    Moments moments = states.smooth(q);
    Rotation rotation = new Rotation(ScalarArithmetic.INSTANCE, D, r);
    assertEquals(
        LowerBound.of(q, moments, prior)
            - LowerBound.of(rotation.apply(q, prior, SERIAL), rotation.apply(moments), prior),
        loss,
        1e-8);
    for (int p = 0; p < r.length; p++) {
      double[] up = r.clone();
      double[] down = r.clone();
      up[p] += 1e-5;
      down[p] -= 1e-5;
      assertEquals(
          (cost.evaluate(up, unused) - cost.evaluate(down, unused)) / 2e-5, gradient[p], 1e-5);
    }
    assertEquals(Double.POSITIVE_INFINITY, cost.evaluate(new double[D * D], unused));
  }

  @Test
  void badArgumentsAreNamed() {
    refused(
        "readings must have 6 entries",
        () -> new PanelSmoother(1, 2, new int[] {3}, new double[5], SCALAR));
    refused(
        "series 1 at step 0",
        () ->
            new PanelSmoother(
                1, 2, new int[] {1}, new double[] {0, Double.NEGATIVE_INFINITY}, SCALAR));
    refused("at least 1", () -> new PanelSmoother(1, 2, new int[0], new double[0], SCALAR));
    ExpectedParameters bad = expected();
    bad.weightedLoadings()[4] = Double.NaN;
    refused("weightedLoadings[4] is NaN", () -> smoother(SCALAR).smooth(bad));
  }

  private static void refused(String cause, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private PanelSmoother smoother(Execution execution) {
    double[] readings =
        Arrays.stream(problem.values)
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new PanelSmoother(D, SERIES, problem.lengths(), readings, execution);
  }

  private ExpectedParameters expected() {
    return new ExpectedParameters(
        weighted(GaussianRows::mean),
        weighted(GaussianRows::gram),
        q.dynamics().mean(),
        q.dynamics().gram(),
        prior.initialMean(),
        prior.initialPrecision());
  }

  private double[] weighted(Function<GaussianRows, double[]> part) {
    return IntStream.range(0, SERIES)
        .boxed()
        .flatMapToDouble(
            m ->
                Arrays.stream(part.apply(q.loadings().get(m)))
                    .map(x -> x * q.noise().get(m).mean()))
        .toArray();
  }

  private static double[] slice(double[] flat, int index, int size) {
    return Arrays.copyOfRange(flat, index * size, (index + 1) * size);
  }
}
