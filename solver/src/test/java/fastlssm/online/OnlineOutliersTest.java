package fastlssm.online;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnlineOutliersTest {
  private static final OnlineModel MODEL =
      OnlineModel.withLatentDimension(1).withOwnUnits(true).withWarmUp(32);

  @TempDir Path folder;

  private static double[][] rows(int seed, int series) {
    Random random = new Random(seed);
    double[][] rows = new double[200][series];
    double state = 0;
    for (double[] row : rows) {
      state = 0.9 * state + 0.4 * random.nextGaussian();
      for (int m = 0; m < series; m++) {
        row[m] = 10 * m + state + 0.3 * random.nextGaussian();
      }
    }
    return rows;
  }

  /** Learns from some rows, and returns the outliers as "series@step". */
  private static List<String> feed(OnlineFilter filter, double[][] rows, int from, int to) {
    List<String> outliers = new ArrayList<>();
    for (int n = from; n < to; n++) {
      filter.update(rows[n]);
      for (String name : filter.outliers()) {
        outliers.add(name + "@" + n);
      }
    }
    return outliers;
  }

  @Test
  void spikesAndCodesCountAsGapsAndNothingElseChanges() {
    for (int seed = 0; seed < 12; seed++) {
      int series = 1 + seed % 4;
      double[][] faulty = rows(seed, series);
      double[][] gaps = rows(seed, series);
      List<String> faults = new ArrayList<>();
      for (int n : new int[] {6, 90, 120, 121, 150, 151, 152, 153, 154, 155}) {
        faulty[n][0] = n >= 150 ? 7999 : n == 6 ? -850 : n / 6.0;
        gaps[n][0] = Double.NaN;
        faults.add("1@" + n);
      }
      OnlineFilter screened = MODEL.start(series);
      OnlineFilter trusting = MODEL.withOutliers(false).start(series);
      assertEquals(faults, feed(screened, faulty, 0, 200), "seed " + seed);
      feed(trusting, gaps, 0, 200);
      assertArrayEquals(trusting.predict().mean(), screened.predict().mean());
    }
  }

  @Test
  void aSharedShockIsKept() {
    double[][] rows = rows(1, 4);
    for (int m = 0; m < 3; m++) {
      rows[150][m] += 15;
    }
    assertEquals(List.of(), feed(MODEL.start(4), rows, 0, 200));
  }

  @Test
  void aNewLevelIsLetInFromItsThirdReading() {
    for (int series : new int[] {1, 4}) {
      double[][] rows = rows(2, series);
      for (int n = 100; n < 200; n++) {
        rows[n][0] += 30;
      }
      OnlineFilter screened = MODEL.start(series);
      OnlineFilter trusting = MODEL.withOutliers(false).start(series);
      assertEquals(List.of("1@100", "1@101"), feed(screened, rows, 0, 200));
      feed(trusting, rows, 0, 200);
      assertEquals(trusting.predict().mean()[0], screened.predict().mean()[0], 1);
    }
  }

  @Test
  void aFilterResumedAmidFaultsEqualsAnUnbrokenOne() throws IOException {
    double[][] rows = rows(3, 3);
    for (int n = 100; n < 200; n++) {
      rows[n][0] += 30;
      rows[n][1] = n < 104 ? 7999 : rows[n][1];
    }
    OnlineFilter unbroken = MODEL.start(3);
    feed(unbroken, rows, 0, 101);
    Path file = folder.resolve("filter.json");
    unbroken.write(file);
    assertTrue(Files.readString(file).contains("\"version\" : 2"));
    OnlineFilter resumed = OnlineFilter.read(file);
    assertEquals(unbroken.outliers(), resumed.outliers());
    assertEquals(feed(unbroken, rows, 101, 200), feed(resumed, rows, 101, 200));
    assertArrayEquals(unbroken.predict().mean(), resumed.predict().mean());

    MODEL.withOutliers(false).start(3).write(file);
    assertTrue(Files.readString(file).contains("\"version\" : 1"));
    assertFalse(OnlineFilter.read(file).model().outliers());
  }
}
