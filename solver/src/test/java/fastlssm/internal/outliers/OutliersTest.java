package fastlssm.internal.outliers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutliersTest {
  private static final Plan PLAN = new Plan(ScalarArithmetic.INSTANCE, 2);

  private final Random random = new Random(11);

  private static BitSet[] find(double[][] columns, int... periods) {
    return Outliers.find(columns, periods, PLAN);
  }

  private static int count(BitSet[] flagged) {
    return Arrays.stream(flagged).mapToInt(BitSet::cardinality).sum();
  }

  private static double[] series(int steps, IntToDoubleFunction value) {
    return IntStream.range(0, steps).mapToDouble(value).toArray();
  }

  /** An AR(1) series of unit variance, or a random walk if the coefficient is 1. */
  private double[] autoregression(int steps, double coefficient) {
    double sd = coefficient == 1 ? 1 : Math.sqrt(1 - coefficient * coefficient);
    double[] state = {random.nextGaussian()};
    return series(steps, t -> state[0] = coefficient * state[0] + sd * random.nextGaussian());
  }

  /** A common series plus each series' own, with a tenth of the cells missing. */
  private double[][] panel(int count, int steps, double coefficient, double ownSd) {
    double[] common = autoregression(steps, coefficient);
    double[][] columns = new double[count][];
    for (int m = 0; m < count; m++) {
      double[] own = autoregression(steps, coefficient);
      columns[m] =
          series(steps, t -> random.nextInt(10) == 0 ? Double.NaN : common[t] + ownSd * own[t]);
    }
    return columns;
  }

  /** Adds spikes whose sizes are log-uniform, and returns where. */
  private BitSet[] addSpikes(double[][] columns, double share, double least, double most) {
    BitSet[] spikes = new BitSet[columns.length];
    for (int m = 0; m < columns.length; m++) {
      spikes[m] = new BitSet();
      for (int t = 0; t < columns[m].length; t++) {
        if (random.nextDouble() < share && !Double.isNaN(columns[m][t])) {
          double size = least * Math.pow(most / least, random.nextDouble());
          columns[m][t] += random.nextBoolean() ? size : -size;
          spikes[m].set(t);
        }
      }
    }
    return spikes;
  }

  private static void assertFound(BitSet[] spikes, BitSet[] flagged, double share, String what) {
    int all = count(flagged);
    for (int m = 0; m < spikes.length; m++) {
      flagged[m].and(spikes[m]);
    }
    int found = count(flagged);
    String message =
        what + ": " + found + " of " + count(spikes) + ", and " + (all - found) + " false";
    assertTrue(found >= share * count(spikes) && all - found <= 2 + 0.02 * found, message);
  }

  @Test
  void cleanGaussianPanelsKeepNearlyEveryReading() {
    for (double coefficient : new double[] {0, 0.7, 0.98, 1}) {
      for (int[] shape : new int[][] {{1, 200}, {1, 20_000}, {3, 2000}, {60, 500}}) {
        int flagged = 0;
        int panels = 120_000 / (shape[0] * shape[1]);
        for (int i = 0; i < panels; i++) {
          flagged += count(find(panel(shape[0], shape[1], coefficient, i % 2 == 0 ? 0.2 : 2), 24));
        }
        assertTrue(flagged <= 10, flagged + " at " + coefficient + Arrays.toString(shape));
      }
    }
  }

  @Test
  void spikesAreFound() {
    for (double share : new double[] {0.005, 0.03}) {
      for (double coefficient : new double[] {0, 0.95}) {
        for (int count : new int[] {1, 2, 20}) {
          double[][] columns = panel(count, 40_000 / count, coefficient, 0.3);
          BitSet[] spikes = addSpikes(columns, share, 5, 1000);
          assertFound(spikes, find(columns), 0.9, share + ", " + coefficient + ", " + count);
        }
      }
    }
  }

  @Test
  void spikesThatMeetByChanceDoNotVouchForEachOther() {
    double[][] columns = panel(20, 4000, 0.95, 0.3);
    BitSet[] spikes = addSpikes(columns, 0.01, 7, 8);
    assertFound(spikes, find(columns), 0.99, "equal sizes");
    double[][] pair = panel(2, 30_000, 0.95, 0.3);
    spikes = addSpikes(pair, 0.01, 900, 1000);
    assertFound(spikes, Outliers.gross(pair, PLAN), 1, "two series");
  }

  @Test
  void neighboursExposeSpikesWithinTheRangeOfAWhiteSeries() {
    double[][] columns = panel(10, 3000, 0, 0.1);
    BitSet[] spikes = addSpikes(columns, 0.005, 1.5, 3);
    assertFound(spikes, find(columns), 0.9, "white");
  }

  @Test
  void otherPeriodsExposeSpikesWithinASharpPattern() {
    double[] pattern = autoregression(24, 0);
    double[][] columns = {series(6000, t -> pattern[t % 24] + 0.1 * random.nextGaussian())};
    BitSet[] spikes = addSpikes(columns, 0.01, 1.5, 3);
    assertFound(spikes, find(columns, 24), 0.9, "pattern");
  }

  @Test
  void faultCodesAreFoundEvenInEverySeriesAtOnce() {
    double[][] columns = panel(4, 1000, 0.9, 0.3);
    BitSet codes = new BitSet();
    codes.set(100, 700);
    codes.set(900, 903);
    for (double[] column : columns) {
      Arrays.fill(column, 100, 700, 7999);
      Arrays.fill(column, 900, 903, -6999);
    }
    for (BitSet flagged : Outliers.gross(columns, PLAN)) {
      assertEquals(codes, flagged);
    }
  }

  @Test
  void dropoutsBurstsAndStuckStretchesAreFound() {
    double[] river =
        series(
            8000,
            t ->
                Math.rint(
                        50 * (8 - 9 * Math.cos(t / 1300.0) + Math.sin(t / 15.0))
                            + random.nextGaussian())
                    / 50);
    Arrays.setAll(river, t -> Math.max(0, river[t]));
    BitSet faults = new BitSet();
    for (int[] run : new int[][] {{3000, 3040}, {3100, 3102}, {4000, 4300}}) {
      Arrays.fill(river, run[0], run[1], 0);
      faults.set(run[0], run[1]);
    }
    Arrays.fill(river, 5001, 5060, river[5000]);
    faults.set(5001, 5060);
    for (int t = 6000; t < 6004; t++) {
      river[t] += 6 + random.nextDouble();
      faults.set(t);
    }
    faults.xor(find(new double[][] {river})[0]);
    assertEquals(new BitSet(), faults);
  }

  @Test
  void anExtremeStaysOnlyIfOthersShareIt() {
    for (double size : new double[] {8, 40}) {
      for (int count : new int[] {2, 5, 30}) {
        double[][] columns = panel(count, 1000, 0.9, 0.3);
        for (int m = 0; m < Math.max(2, count / 3); m++) {
          columns[m][500] = size * (1 + 0.3 * random.nextDouble());
        }
        columns[0][700] = size;
        BitSet[] flagged = find(columns);
        assertTrue(flagged[0].get(700));
        assertFalse(Arrays.stream(flagged).anyMatch(steps -> steps.get(500)), size + ", " + count);
      }
    }
  }

  @Test
  void naturalShapesStay() {
    int steps = 2400;
    for (int trial = 0; trial < 5; trial++) {
      double[] weather = autoregression(steps, 0.9);
      double[] meter = {0};
      Map<String, IntToDoubleFunction> shapes = new LinkedHashMap<>();
      shapes.put(
          "rain", t -> weather[t] < 1 ? 0 : Math.rint(-20 * Math.log(random.nextDouble())) / 10);
      shapes.put(
          "solar", t -> Math.max(0, Math.sin(t * Math.PI / 12 + 0.1)) * (600 + 100 * weather[t]));
      shapes.put("humidity", t -> Math.min(100, Math.rint(88 + 12 * weather[t])));
      shapes.put("counts", t -> Math.floor(-0.6 * Math.log(random.nextDouble())));
      shapes.put("meter", t -> meter[0] += t % 700 < 90 ? 0 : random.nextDouble());
      shapes.put("shop", t -> t % 24 < 9 ? 0 : 200 + 5 * weather[t]);
      shapes.put("Sundays", t -> (t % 7 == 0 ? 20 : 100) + random.nextGaussian());
      shapes.put("December", t -> (t % 12 == 11 ? 160 : 100) + random.nextGaussian());
      shapes.put("growth", t -> Math.exp(t / 200.0 + 0.02 * random.nextGaussian()));
      shapes.put("level shift", t -> (t > steps - 100 ? 60 : 0) + random.nextGaussian());
      shapes.put("flood", t -> 80 * Math.exp(-Math.pow((t - 900) / 12.0, 2)) + weather[t]);
      shapes.put("set points", t -> 18 + t / 70 % 3 + t / 500);
      shapes.forEach(
          (name, shape) -> {
            int flagged = count(find(new double[][] {series(steps, shape)}));
            assertTrue(flagged <= 1, name + ": " + flagged);
          });
    }
  }

  @Test
  void aYearlyPeakStaysAndALoneOneDoesNot() {
    double[] sales = series(520, t -> (t % 52 == 50 ? 140 : 100) + random.nextGaussian());
    sales[230] += 40;
    assertEquals("{230}", find(new double[][] {sales}, 52)[0].toString());
  }

  @Test
  void unitsSignsOrderAndThreadsChangeNothing() {
    for (int count : new int[] {6, 130}) {
      double[][] columns = panel(count, 600, 0.8, 0.2);
      addSpikes(columns, 0.02, 1, 100);
      double[][] changed = new double[count][];
      double[] factors = {-1, 1e300, -1e-300, 0.37};
      for (int m = 0; m < count; m++) {
        double[] column = columns[m];
        Arrays.setAll(column, t -> Math.rint(10 * column[t]));
        double factor = factors[m % factors.length];
        changed[count - 1 - m] = series(600, t -> (column[t] + 273.15) * factor);
      }
      double[] before = columns[0].clone();
      BitSet[] flagged = find(columns, 24);
      BitSet[] again = Outliers.find(changed, new int[] {24}, new Plan(PLAN.arithmetic(), 1));
      assertArrayEquals(before, columns[0]);
      assertTrue(count(flagged) > 5 * count);
      for (int m = 0; m < count; m++) {
        assertEquals(flagged[m], again[count - 1 - m]);
      }
    }
  }

  @Test
  void shortEmptyConstantAndHugeSeriesAreSafe() {
    for (int steps = 1; steps < 40; steps++) {
      double[][] columns = {
        series(steps, t -> Double.NaN),
        series(steps, t -> 3),
        series(steps, t -> 10 + 2 * t),
        series(steps, t -> Double.MAX_VALUE * Math.sin(2 * t)),
        series(steps, t -> t == 4 ? -Double.MAX_VALUE : Math.sin(t))
      };
      BitSet[] flagged = find(columns, 1, 7, Integer.MAX_VALUE);
      assertEquals(steps > 4, flagged[4].get(4));
      assertEquals(steps > 4 ? 1 : 0, count(flagged), steps + " steps");
    }
  }
}
