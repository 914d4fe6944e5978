package fastlssm.internal.forecast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SeasonTableTest {
  private static final int PERIOD = 12;

  /** A gain of 1 leaves each departure in the table, so that path gives the truth at each step. */
  @Test
  void theGainsSideBySideScoreAsEachPathDoes() {
    Random random = new Random(1);
    int steps = 500;
    double[] y = new double[steps];
    Arrays.setAll(
        y,
        n ->
            random.nextDouble() < 0.3
                ? Double.NaN
                : n % PERIOD * n / 300.0 + random.nextGaussian());
    Phases phases =
        new Phases(PERIOD, PERIOD, IntStream.range(0, steps).map(n -> n % PERIOD).toArray());
    SeasonTable table =
        new SeasonTable(phases, new Seasonality(0, List.of()), y, new double[steps]);
    double[] truth = table.follow(new Seasonality.Gain(1, 0), new double[0], 0).after();
    double[] evidence = table.evidence(Seasonality.Gain.MENU);
    double[] logs = new double[evidence.length];
    for (int g = 0; g < evidence.length; g++) {
      double[] after = table.follow(Seasonality.Gain.MENU.get(g), new double[0], 0).after();
      double squares = 0;
      for (int lead : new int[] {1, 2, 4, 8}) {
        for (int n = steps / 3; n < steps; n++) {
          squares += Double.isNaN(y[n]) ? 0 : Math.pow(truth[n] - after[n - lead * PERIOD], 2);
        }
      }
      logs[g] = Math.log(squares);
      assertEquals(logs[g] / logs[0], evidence[g] / evidence[0], 1e-12);
    }
    assertTrue(evidence[0] < evidence[evidence.length - 2]);
  }
}
