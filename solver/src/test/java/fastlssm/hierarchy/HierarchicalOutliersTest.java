package fastlssm.hierarchy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HierarchicalOutliersTest {
  private static final int STEPS = 80;
  private static final HierarchicalModel MODEL =
      HierarchicalModel.withDefaults().withIterations(15).withThreads(1);
  private static final HierarchicalModel TRUSTING = MODEL.withOutliers(false);

  @TempDir Path folder;

  /** Each shop has a rare promotion, which lifts its sales by 40 times the noise. */
  private static double promoted(int step, int shop) {
    return (step + 5 * shop) % 29 == 0 ? 1 : 0;
  }

  private static double[][] sales(int seed, int shops) {
    Random random = new Random(seed);
    double[][] sales = new double[STEPS][shops];
    double market = 0;
    for (int t = 0; t < STEPS; t++) {
      market = 0.9 * market + 0.3 * random.nextGaussian();
      for (int i = 0; i < shops; i++) {
        sales[t][i] = 10 + i + market + 20 * promoted(t, i) + 0.5 * random.nextGaussian();
      }
    }
    return sales;
  }

  private static HierarchicalData data(double[][] sales) {
    return HierarchicalData.of(Panel.of(sales))
        .withIntercept()
        .withCovariate("promoted", HierarchicalOutliersTest::promoted);
  }

  private static double[] forecasts(HierarchicalForecaster forecaster, double[][] sales) {
    Panel means = forecaster.follow(data(sales)).means();
    double[] first = new double[STEPS];
    for (int t = 0; t < STEPS; t++) {
      first[t] = means.value(t, 0);
    }
    return first;
  }

  @Test
  void spikesCountAsGapsAndPromotionsDoNot() {
    for (int seed = 0; seed < 8; seed++) {
      int shops = 2 + 2 * (seed % 4);
      double[][] spiked = sales(seed, shops);
      double[][] gaps = sales(seed, shops);
      int[] steps = {3 + 5 * seed, 70};
      for (int t : steps) {
        spiked[t][0] += (seed % 2 == 0 ? 15 : -15) * Math.pow(10, seed / 2);
        gaps[t][0] = Double.NaN;
      }
      HierarchicalFit fit = MODEL.fit(data(spiked).first(60));
      Panel y = data(spiked).responses();
      String place = "'" + y.names().get(0) + "' at " + y.timeline().label(steps[0]);
      assertEquals("outliers were left out of the fit: " + place, fit.warnings().get(0));
      assertArrayEquals(new int[] {steps[0]}, fit.states().outliers(0));
      assertArrayEquals(steps, MODEL.smooth(fit.parameters(), data(spiked)).outliers(0));

      HierarchicalForecaster forecaster = MODEL.forecaster(fit.parameters(), data(spiked));
      HierarchicalParameters clean = TRUSTING.fit(data(gaps).first(60)).parameters();
      assertArrayEquals(
          forecasts(TRUSTING.forecaster(clean, data(gaps)), gaps), forecasts(forecaster, spiked));
      assertArrayEquals(new long[] {steps[0], 70}, forecaster.outliers(0));
    }
  }

  @Test
  void aSharedShockAndANewLevelAreKept() {
    double[][] sales = sales(1, 5);
    for (int i = 0; i < 5; i++) {
      sales[20][i] += 12;
    }
    for (int t = 40; t < STEPS; t++) {
      sales[t][0] += 15;
    }
    HierarchicalFit fit = MODEL.fit(data(sales));
    assertEquals(
        TRUSTING.fit(data(sales)).parameters().noiseVariance(), fit.parameters().noiseVariance());

    HierarchicalForecaster forecaster =
        MODEL.forecaster(MODEL.fit(data(sales(1, 5))).parameters(), data(sales));
    for (int t = 0; t < STEPS; t++) {
      double[][] covariates = new double[5][1];
      for (int i = 0; i < 5; i++) {
        covariates[i][0] = promoted(t, i);
      }
      forecaster.observe(sales[t], covariates);
    }
    assertArrayEquals(new long[] {40, 41}, forecaster.outliers(0));
  }

  @Test
  void storedParametersRememberWhetherOutliersAreLeftOut() throws IOException {
    double[][] sales = sales(2, 3);
    sales[70][0] = 1000;
    Path file = folder.resolve("model.json");
    for (int version = 1; version <= 2; version++) {
      MODEL
          .withOutliers(version == 2)
          .withShocks(false)
          .withCalibration(false)
          .fit(data(sales).first(60))
          .parameters()
          .write(file);
      assertTrue(Files.readString(file).contains("\"version\" : " + version));
      HierarchicalParameters read = HierarchicalParameters.read(file);
      HierarchicalForecaster forecaster = MODEL.forecaster(read, data(sales));
      forecaster.follow(data(sales));
      assertEquals(version - 1, forecaster.outliers(0).length);
      assertEquals(1, MODEL.withOutliers(true).smooth(read, data(sales)).outliers(0).length);
    }
  }
}
