package fastlssm.validation.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Panel;
import fastlssm.kalman.Filtered;
import fastlssm.kalman.KalmanFilter;
import fastlssm.kalman.Smoothed;
import fastlssm.kernels.Backend;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filter and both smoothers against the dense joint Gaussian. */
class KalmanDenseTest {
  private static final double TOLERANCE = 1e-9;

  static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "3,4,3,4,3,false", "3,4,3,-1,3,false", "3,4,3,4,3,true", "1,1,1,1,1,false",
    "4,2,1,2,4,false", "4,3,0,3,2,true", "3,2,3,2,0,false", "4,2,4,0,4,false",
    "3,3,3,1,3,true", "4,2,2,1,2,false", "3,2,0,2,0,false"
  })
  void squareRootForm(int d, int m, int q, int r, int p0, boolean varying) {
    for (int seed = 1; seed <= 3; seed++) {
      JointGaussian joint = new JointGaussian(seed, 11, d, m, new int[] {q, r, p0}, varying);
      Smoothed smoothed = joint.kalman().smooth(Panel.of(joint.y));
      assertEquals(Smoothed.Form.SQUARE_ROOT, smoothed.form());
      checkSmoother(joint, smoothed);
      checkFilters(joint);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "VECTOR,67,4,false",
    "VECTOR,37,-1,true",
    "VECTOR,1,4,false",
    "VECTOR,2,4,true",
    "NATIVE,23,4,true"
  })
  void informationForm(Backend backend, int steps, int r, boolean varying) {
    Engines.plan(backend, 1);
    JointGaussian joint = new JointGaussian(5, steps, 3, 4, new int[] {3, r, 3}, varying);
    Smoothed smoothed = joint.kalman().withBackend(backend).smooth(Panel.of(joint.y));
    assertEquals(backend, smoothed.backend());
    assertEquals(Smoothed.Form.INFORMATION, smoothed.form());
    checkSmoother(joint, smoothed);
  }

  private static void checkSmoother(JointGaussian joint, Smoothed smoothed) {
    int d = joint.d;
    JointGaussian.Given all = joint.given(joint.y.length);
    assertEquals(all.logLikelihood(), smoothed.logLikelihood(), TOLERANCE);
    for (int n = 0; n < joint.y.length; n++) {
      checkState(all, n, smoothed.mean(n), smoothed.covariance(n));
      if (n > 0) {
        assertArrayEquals(
            all.block(n * d - d, n * d, d), flat(smoothed.lagOneCovariance(n - 1)), TOLERANCE);
      }
      for (int j = 0; j < joint.m; j++) {
        int at = joint.reading(n) + j;
        assertEquals(all.mean().get(at), smoothed.filled(n, j), TOLERANCE);
        assertEquals(
            all.covariance().get(at, at), Math.pow(smoothed.standardDeviation(n, j), 2), TOLERANCE);
      }
    }
  }

  private static void checkFilters(JointGaussian joint) {
    int d = joint.d;
    Filtered filtered = joint.kalman().filter(Panel.of(joint.y));
    KalmanFilter own = KalmanFilter.of(joint.system);
    KalmanFilter told = KalmanFilter.of(joint.system.at(0));
    for (int n = 0; n < joint.y.length; n++) {
      JointGaussian.Given before = joint.given(n);
      JointGaussian.Given after = joint.given(n + 1);
      checkState(before, n, filtered.predictedMean(n), filtered.predictedCovariance(n));
      checkState(after, n, filtered.mean(n), filtered.covariance(n));
      int at = joint.reading(n);
      double[] innovation =
          Dense.flat(new SimpleMatrix(joint.y[n]).minus(before.mean().rows(at, at + joint.m)));
      assertArrayEquals(innovation, filtered.innovation(n), TOLERANCE);
      assertArrayEquals(
          before.block(at, at, joint.m), flat(filtered.innovationCovariance(n)), TOLERANCE);
      if (n > 0) {
        own.predict(joint.inputs[n]);
        told.predict(joint.system.at(n), joint.inputs[n]);
      }
      double density = own.condition(joint.y[n], joint.inputs[n]);
      assertEquals(after.logLikelihood() - before.logLikelihood(), density, TOLERANCE);
      told.condition(joint.system.at(n), joint.y[n], joint.inputs[n]);
      for (KalmanFilter filter : List.of(own, told)) {
        checkState(after, n, filter.mean(new double[d]), filter.covariance(new double[d][d]));
        assertEquals(after.logLikelihood(), filter.logLikelihood(), TOLERANCE);
      }
    }
    assertEquals(joint.given(joint.y.length).logLikelihood(), filtered.logLikelihood(), TOLERANCE);
  }

  private static void checkState(JointGaussian.Given given, int n, double[] mean, double[][] cov) {
    int d = mean.length;
    assertArrayEquals(given.mean(n * d, d), mean, TOLERANCE, "mean " + n);
    assertArrayEquals(given.block(n * d, n * d, d), flat(cov), TOLERANCE, "covariance " + n);
  }
}
