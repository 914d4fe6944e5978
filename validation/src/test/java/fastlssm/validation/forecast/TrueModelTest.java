package fastlssm.validation.forecast;

import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.FittedModel;
import fastlssm.Forecast;
import fastlssm.Panel;
import fastlssm.StateSpaceModel;
import fastlssm.kalman.KalmanFilter;
import fastlssm.kalman.LinearSystem;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Default forecasts beside those of the Kalman filter that knows the true parameters. */
class TrueModelTest {
  private static final int SERIES = 30;
  private static final int HORIZON = 50;
  private static final int ORIGINS = 25;
  private static final int STRIDE = 23;

  /** The paper's dynamics: a noisy oscillator, a random walk and white noise. */
  private static final double[][] A = {
    {Math.cos(0.3), -Math.sin(0.3), 0, 0},
    {Math.sin(0.3), Math.cos(0.3), 0, 0},
    {0, 0, 1, 0},
    {0, 0, 0, 0}
  };

  /**
   * One panel has only a dozen independent far forecasts, and its ratio ranges from 0.98 to 1.15
   * for the plain model too. So the far ratio is averaged over panels.
   */
  @Test
  void areWithinFivePercent() {
    List<double[]> panels =
        LongStream.rangeClosed(1, 6).mapToObj(seed -> ratios(2000, 0.2, seed)).toList();
    panels.forEach(ratios -> assertTrue(ratios[0] <= 1.05, "one step: " + ratios[0]));
    double far = panels.stream().mapToDouble(ratios -> ratios[1]).average().orElseThrow();
    assertTrue(far <= 1.05, "all steps: " + far);
  }

  /** Returns the ratio of the RMSEs over the first step, and over all steps. */
  private static double[] ratios(int training, double missing, long seed) {
    Random random = new Random(seed);
    double[][] c = new double[SERIES][4];
    Arrays.stream(c).forEach(row -> Arrays.setAll(row, d -> random.nextGaussian()));
    double[][] y = new double[training + ORIGINS * STRIDE + HORIZON][SERIES];
    double[] x = new double[4];
    for (double[] row : y) {
      x = Arrays.stream(times(A, x)).map(v -> v + random.nextGaussian()).toArray();
      double[] signal = times(c, x);
      Arrays.setAll(
          row,
          m -> random.nextDouble() < missing ? Double.NaN : signal[m] + 3 * random.nextGaussian());
    }
    FittedModel model =
        StateSpaceModel.withDefaults().fit(Panel.of(Arrays.copyOf(y, training))).model();
    KalmanFilter truth =
        KalmanFilter.of(
            LinearSystem.of(
                A, c, diagonal(4, 1), diagonal(SERIES, 9), new double[4], diagonal(4, 1)));
    double[][] squares = new double[2][2];
    for (int n = 0; n + HORIZON < y.length; n++) {
      if (n > 0) {
        truth.predict();
      }
      truth.condition(y[n]);
      if (n + 1 >= training && (n + 1 - training) % STRIDE == 0) {
        Forecast forecast = model.apply(Panel.of(Arrays.copyOf(y, n + 1))).forecast(HORIZON);
        double[] state = truth.mean(new double[4]);
        for (int h = 0; h < HORIZON; h++) {
          state = times(A, state);
          double[] best = times(c, state);
          for (int m = 0; m < SERIES; m++) {
            double reading = y[n + 1 + h][m];
            for (int k = h == 0 ? 0 : 1; k < 2 && !Double.isNaN(reading); k++) {
              squares[k][0] += Math.pow(forecast.mean(h, m) - reading, 2);
              squares[k][1] += Math.pow(best[m] - reading, 2);
            }
          }
        }
      }
    }
    return Arrays.stream(squares).mapToDouble(s -> Math.sqrt(s[0] / s[1])).toArray();
  }

  private static double[] times(double[][] matrix, double[] x) {
    return Arrays.stream(matrix)
        .mapToDouble(row -> IntStream.range(0, x.length).mapToDouble(d -> row[d] * x[d]).sum())
        .toArray();
  }

  private static double[][] diagonal(int size, double value) {
    double[][] matrix = new double[size][size];
    IntStream.range(0, size).forEach(i -> matrix[i][i] = value);
    return matrix;
  }
}
