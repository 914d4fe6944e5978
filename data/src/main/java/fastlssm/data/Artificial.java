package fastlssm.data;

import fastlssm.Panel;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** The paper's artificial experiment: two oscillators, a random walk and white noise. */
public final class Artificial {
  /** The paper's length. */
  public static final int STEPS = 400;

  private static final int SERIES = 30;
  private static final double OMEGA = 0.3;
  private static final double NOISE = 3;
  private static final double MISSING = 0.8;

  private Artificial() {}

  /**
   * Returns a panel of 30 series, with 80% of the cells missing.
   *
   * @param steps N, the number of time steps
   * @param seed the same seed gives the same panel
   */
  public static Panel simulate(int steps, long seed) {
    if (steps < 1) {
      throw new IllegalArgumentException("steps must be at least 1, not " + steps);
    }
    Random random = new Random(seed);
    double[][] loadings = new double[SERIES][4];
    for (double[] row : loadings) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    double[][] x = new double[4][steps];
    for (int n = 0; n < steps; n++) {
      for (double[] signal : x) {
        signal[n] = random.nextGaussian();
      }
      if (n > 0) {
        x[0][n] += Math.cos(OMEGA) * x[0][n - 1] - Math.sin(OMEGA) * x[1][n - 1];
        x[1][n] += Math.sin(OMEGA) * x[0][n - 1] + Math.cos(OMEGA) * x[1][n - 1];
        x[2][n] += x[2][n - 1];
      }
    }
    return Panel.of(
        steps,
        IntStream.rangeClosed(1, SERIES).mapToObj(m -> "y" + m).toList(),
        (n, m) -> {
          double y = NOISE * random.nextGaussian();
          for (int j = 0; j < x.length; j++) {
            y += loadings[m][j] * x[j][n];
          }
          return random.nextDouble() < MISSING ? Double.NaN : y;
        });
  }
}
