package fastlssm.validation.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.kalman.Filtered;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.KalmanFilter;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.Smoothed;
import fastlssm.kernels.Backend;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Long runs, extreme scales, the choice of form, and refusals. */
class KalmanRobustnessTest {
  private static final double[][] ONE = {{1}};

  static void assertSemiDefinite(double[][] p) {
    double[][] shifted = new double[p.length][p.length];
    for (int i = 0; i < p.length; i++) {
      for (int j = 0; j < p.length; j++) {
        assertEquals(p[i][j], p[j][i]);
        shifted[i][j] = p[i][j] / Math.sqrt(p[i][i] * p[j][j]) + (i == j ? 1e-14 : 0);
      }
    }
    assertTrue(Double.isFinite(Dense.logDeterminant(new SimpleMatrix(shifted))));
  }

  private static LinearSystem level(double q, double r, double m0, double p0) {
    return LinearSystem.of(
        ONE,
        ONE,
        new double[][] {{q}},
        new double[][] {{r}},
        new double[] {m0},
        new double[][] {{p0}});
  }

  private static Panel noise(int steps, double offset, double size) {
    Random random = new Random(1);
    return Panel.of(
        steps,
        List.of("y"),
        (n, m) -> n % 7 == 3 ? Double.NaN : offset + size * random.nextGaussian());
  }

  /** With Q = 0 the smoother fits a straight line, whose covariance has a closed form. */
  @Test
  void aMillionStepsFromADiffuseStartMatchLeastSquares() {
    int steps = 1_000_000;
    double r = 1e-10;
    Random random = new Random(2);
    Panel panel = Panel.of(steps, List.of("y"), (n, m) -> 1e-5 * random.nextGaussian());
    Kalman kalman =
        Kalman.of(
            LinearSystem.of(
                new double[][] {{1, 1}, {0, 1}},
                new double[][] {{1, 0}},
                new double[2][2],
                new double[][] {{r}},
                new double[2],
                new double[][] {{1e10, 0}, {0, 1e10}}));
    double middle = (steps - 1) / 2.0;
    double spread = steps * ((double) steps * steps - 1) / 12;
    double level = IntStream.range(0, steps).mapToDouble(n -> panel.value(n, 0)).sum() / steps;
    double slope =
        IntStream.range(0, steps).mapToDouble(n -> (n - middle) * panel.value(n, 0)).sum() / spread;
    Smoothed smoothed = kalman.smooth(panel);
    Filtered filtered = kalman.filter(panel);
    assertEquals("Q is singular", smoothed.reason());
    for (int n = 0; n < steps; n++) {
      double t = n - middle;
      double variance = r * (1.0 / steps + t * t / spread);
      double[][] covariance = smoothed.covariance(n);
      assertEquals(level + slope * t, smoothed.mean(n)[0], 1e-9 * Math.sqrt(variance));
      assertEquals(variance, covariance[0][0], 1e-9 * variance);
      assertEquals(r / spread, covariance[1][1], 1e-9 * r / spread);
      assertSemiDefinite(covariance);
      assertSemiDefinite(filtered.covariance(n));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1000000,1,1e-10,0,1e10,INFORMATION", "20000,0.1,1,1e6,1,INFORMATION",
    "20000,1e-7,1,1e6,1,INFORMATION", "20000,1e-14,1,0,1,SQUARE_ROOT"
  })
  void longRunsTakeSimdWhereItIsAccurate(
      int steps, double q, double r, double offset, double p0, Smoothed.Form form) {
    Engines.plan(Backend.VECTOR, 1);
    Panel panel = noise(steps, offset, 1);
    Smoothed smoothed = Kalman.of(level(q, r, offset, p0)).smooth(panel);
    assertEquals(form, smoothed.form(), smoothed.reason());
    assertEquals(
        form == Smoothed.Form.INFORMATION ? Backend.VECTOR : Backend.SCALAR, smoothed.backend());
    // A second, certain state forces the other form, which runs on data without the offset.
    LinearSystem padded =
        LinearSystem.of(
            new double[][] {{1, 0}, {0, 1}},
            new double[][] {{1, 0}},
            new double[][] {{q, 0}, {0, 0}},
            new double[][] {{r}},
            new double[2],
            new double[][] {{p0, 0}, {0, 0}});
    Smoothed other =
        Kalman.of(padded)
            .smooth(Panel.of(steps, List.of("y"), (n, m) -> panel.value(n, 0) - offset));
    assertEquals(Smoothed.Form.SQUARE_ROOT, other.form());
    assertEquals(
        other.logLikelihood(), smoothed.logLikelihood(), 1e-9 * Math.abs(other.logLikelihood()));
    for (int n = 0; n < steps; n++) {
      assertEquals(other.mean(n)[0] + offset, smoothed.mean(n)[0], 1e-9);
      double variance = other.covariance(n)[0][0];
      assertEquals(variance, smoothed.covariance(n)[0][0], 1e-9 * variance);
    }
  }

  /** Here the textbook gain is A⁻¹, which multiplies rounding by ten at each step back. */
  @Test
  void aDecayingModeWithoutNoiseIsSmoothedStably() {
    double[][] a = {{0.5, 0.4}, {0.4, 0.5}};
    double[][] c = {{1, 0}};
    Panel panel = noise(500, 0, 1);
    SimpleMatrix precision = SimpleMatrix.identity(2);
    SimpleMatrix right = new SimpleMatrix(2, 1);
    Smoothed smoothed =
        Kalman.of(LinearSystem.of(a, c, new double[2][2], ONE, new double[2], precision.toArray2()))
            .smooth(panel);
    SimpleMatrix row = new SimpleMatrix(c);
    for (int n = 0; n < panel.steps(); n++) {
      if (!Double.isNaN(panel.value(n, 0))) {
        precision = precision.plus(row.transpose().mult(row));
        right = right.plus(panel.value(n, 0), row.transpose());
      }
      row = row.mult(new SimpleMatrix(a));
    }
    assertArrayEquals(Dense.flat(precision.solve(right)), smoothed.mean(0), 1e-9);
    assertArrayEquals(
        Dense.flat(precision.invert()), KalmanDenseTest.flat(smoothed.covariance(0)), 1e-9);
  }

  @Test
  void theStepFilterAllocatesNothing() {
    JointGaussian joint = new JointGaussian(1, 8, 4, 3, new int[] {4, 3, 4}, false);
    KalmanFilter filter = KalmanFilter.of(joint.system);
    double[] mean = new double[4];
    double[][] covariance = new double[4][4];
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    int steps = 100_000;
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int n = 0; n < steps; n++) {
      filter.condition(joint.y[n % 8], joint.inputs[n % 8]);
      filter.predict(joint.inputs[n % 8]);
      filter.mean(mean);
      filter.covariance(covariance);
    }
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(bytes < steps, bytes + " bytes");
  }

  @Test
  void readingsThatASingularSystemCannotProduceAreRefused() {
    JointGaussian joint = new JointGaussian(1, 20, 2, 4, new int[] {2, 1, 2}, false);
    assertThrows(ArithmeticException.class, () -> joint.kalman().smooth(Panel.of(joint.y)));
  }
}
