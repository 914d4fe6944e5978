package fastlssm.validation.online;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.online.OnlineFilter;
import fastlssm.online.OnlineModel;
import fastlssm.online.Prediction;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The online filter against a Kalman filter that knows the truth. */
class OnlineAccuracyTest {
  private static final int STEPS = 2500;
  private static final int SYSTEMS = Integer.getInteger("online.systems", 5);

  @Test
  void learnsTheSystem() {
    assertAll(IntStream.range(0, SYSTEMS).mapToObj(seed -> () -> check(seed, 0, false)));
  }

  @Test
  void learnsThroughGaps() {
    assertAll(IntStream.range(0, SYSTEMS).mapToObj(seed -> () -> check(seed + 101, 0.2, false)));
  }

  @Test
  void learnsInAnyUnits() {
    assertAll(
        IntStream.range(0, SYSTEMS)
            .mapToObj(seed -> () -> check(seed + 202, seed % 2 * 0.2, true)));
  }

  private static void check(int seed, double gaps, boolean ownUnits) {
    OnlineSystem system = OnlineSystem.simulate(seed, STEPS, gaps);
    OnlineFilter filter =
        OnlineModel.withLatentDimension(3).withSeed(seed).withOwnUnits(ownUnits).start(12);
    double[] unit =
        IntStream.range(0, 12).mapToDouble(m -> ownUnits ? Math.pow(10, m - 5) : 1).toArray();
    double offset = ownUnits ? 1e5 : 0;
    double ours = 0;
    double best = 0;
    double standardised = 0;
    int count = 0;
    for (int n = 0; n < STEPS; n++) {
      double[] row = system.rows()[n].clone();
      Arrays.setAll(row, m -> (row[m] + offset) * unit[m]);
      if (n >= STEPS - 500) {
        Prediction prediction = filter.predict();
        double[] deviation = prediction.standardDeviation();
        for (int m = 0; m < 12; m++) {
          if (!Double.isNaN(row[m])) {
            double error = row[m] - prediction.mean()[m];
            ours += Math.pow(error / unit[m], 2);
            best += Math.pow(system.rows()[n][m] - system.best()[n][m], 2);
            standardised += Math.pow(error / deviation[m], 2);
            count++;
          }
        }
      }
      filter.update(row);
    }
    double noise =
        IntStream.range(0, 12)
                .mapToDouble(m -> filter.noisePrecision(m) * unit[m] * unit[m])
                .average()
                .orElseThrow()
            / system.noisePrecision();
    String figures =
        "RMSE ratio %.4f, noise precision ratio %.3f, squared z-score %.3f (system %d)"
            .formatted(Math.sqrt(ours / best), noise, standardised / count, seed);
    System.out.println(figures);
    assertEquals(1, Math.sqrt(ours / best), 0.02, figures);
    assertEquals(1, noise, 0.1, figures);
    assertEquals(1, standardised / count, 0.2, figures);
  }
}
