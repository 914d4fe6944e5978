package fastlssm.online;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The online filter's saved state, gaps and refusals. */
class OnlineFilterTest {
  private static final double[][] ROWS = simulate();
  private static final OnlineModel MODEL = OnlineModel.withLatentDimension(3).withWarmUp(40);

  @TempDir Path folder;

  /** Returns 400 rows of 12 noisy mixtures of three AR(1) states, with a fifth missing. */
  private static double[][] simulate() {
    Random random = new Random(1);
    double[] loadings = DoubleStream.generate(random::nextGaussian).limit(36).toArray();
    double[] state = new double[3];
    double[][] rows = new double[400][12];
    for (double[] row : rows) {
      Arrays.setAll(state, j -> 0.9 * state[j] + random.nextGaussian());
      for (int m = 0; m < row.length; m++) {
        row[m] = random.nextDouble() < 0.2 ? Double.NaN : random.nextGaussian();
        for (int j = 0; j < state.length; j++) {
          row[m] += loadings[3 * m + j] * state[j];
        }
      }
    }
    return rows;
  }

  private static OnlineFilter fed(OnlineFilter filter, int from, int to) {
    Arrays.stream(ROWS, from, to).forEach(filter::update);
    return filter;
  }

  private String saved(OnlineFilter filter) throws IOException {
    filter.write(folder.resolve("state.json"));
    return Files.readString(folder.resolve("state.json"));
  }

  @Test
  void resumesExactly() throws IOException {
    for (OnlineModel model :
        List.of(MODEL, MODEL.withOwnUnits(true).withSeed(Long.MIN_VALUE), MODEL.withLag(1))) {
      OnlineFilter filter = model.start(12);
      int from = 0;
      for (int to : new int[] {0, 1, 20, 40, 41, 90}) {
        saved(fed(filter, from, to));
        filter = OnlineFilter.read(folder.resolve("state.json"));
        from = to;
      }
      assertEquals(saved(fed(model.start(12), 0, 90)), saved(filter));
    }
  }

  @Test
  void theSeedChoosesTheStart() {
    assertNotEquals(
        fed(MODEL.start(12), 0, 20).loadings()[0][0],
        fed(MODEL.withSeed(1).start(12), 0, 20).loadings()[0][0]);
  }

  @Test
  void theStateDoesNotGrow() throws IOException {
    OnlineFilter filter = fed(MODEL.start(12), 0, 50);
    int numbers = saved(filter).split(",").length;
    assertEquals(numbers, saved(fed(filter, 50, 400)).split(",").length);
  }

  @Test
  void aBadRowChangesNothing() throws IOException {
    OnlineFilter filter = fed(MODEL.start(12), 0, 50);
    String before = saved(filter);
    double[] row = new double[12];
    assertThrows(IllegalArgumentException.class, () -> filter.update(1, 2));
    row[3] = Double.NEGATIVE_INFINITY;
    assertThrows(IllegalArgumentException.class, () -> filter.update(row));
    row[3] = 1e200;
    assertThrows(ArithmeticException.class, () -> filter.update(row));
    assertEquals(before, saved(filter));
  }

  @Test
  void emptyRowsWidenThePrediction() {
    OnlineFilter filter = fed(MODEL.start(12), 0, 300);
    double before = Arrays.stream(filter.predict().standardDeviation()).sum();
    double noise = filter.noisePrecision(0);
    double[] empty = new double[12];
    Arrays.fill(empty, Double.NaN);
    IntStream.range(0, 50).forEach(n -> filter.update(empty));
    assertEquals(350, filter.steps());
    assertTrue(Arrays.stream(filter.predict().standardDeviation()).sum() > 1.2 * before);
    assertEquals(noise, filter.noisePrecision(0), 0.01 * noise);
  }

  @Test
  void followsStuckAndLateSeries() {
    OnlineFilter filter = MODEL.withOwnUnits(true).start(14);
    for (int n = 0; n < ROWS.length; n++) {
      double[] row = Arrays.copyOf(ROWS[n], 14);
      row[12] = 101_325;
      row[13] = n < 200 ? Double.NaN : 5e6 + 1e3 * ROWS[n][0];
      filter.update(row);
    }
    double[] mean = filter.predict().mean();
    assertEquals(101_325, mean[12], 1e-6);
    assertEquals(mean[0], (mean[13] - 5e6) / 1e3, 0.5);
  }

  @Test
  void refusesDamagedFiles() throws IOException {
    String good = saved(fed(MODEL.start(12), 0, 5));
    Map<String, String> cases =
        Map.of(
            "truncated", good.substring(0, good.length() / 2),
            "not a fastlssm-online", "{\"format\": \"other\"}",
            "newer", good.replace("\"version\" : 2", "\"version\" : 3"),
            "must be an array", good.replace("\"dimension\" : 3", "\"dimension\" : 2"),
            "consistent", good.replace("\"steps\" : 5", "\"steps\" : 2"));
    for (var entry : cases.entrySet()) {
      Path file = Files.writeString(folder.resolve("bad.json"), entry.getValue());
      String message =
          assertThrows(IllegalArgumentException.class, () -> OnlineFilter.read(file)).getMessage();
      assertTrue(message.contains(entry.getKey()), message);
    }
  }

  @Test
  void readsVersionOne() throws IOException {
    Path file = folder.resolve("old.json");
    try (InputStream in = getClass().getResourceAsStream("/online-version-1.json")) {
      Files.copy(in, file);
    }
    OnlineFilter filter = OnlineFilter.read(file);
    assertEquals(List.of("north", "south"), filter.series());
    assertEquals(300, filter.steps());
    assertArrayEquals(
        new double[] {23.037079811276598, 992.1231854112093}, filter.predict().mean(), 1e-9);
  }
}
