package fastlssm.validation.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Panel;
import fastlssm.kalman.Diagnostic;
import fastlssm.kalman.Filtered;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.Smoothed;
import fastlssm.kernels.Backend;
import fastlssm.validation.Dense;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against statsmodels and exact arithmetic, as stored by reference/kalman/generate.py. */
class KalmanStoredTest {
  private final Map<String, double[][]> stored = new HashMap<>();

  private double[][] get(String key) {
    return Objects.requireNonNull(stored.get(key), key);
  }

  private Kalman load(String name) throws IOException {
    List<String> lines = Files.readAllLines(Tables.REFERENCE.resolve("kalman/" + name + ".txt"));
    for (String line : lines.subList(1, lines.size())) {
      String[] words = line.split(" ", -1);
      int columns = Integer.parseInt(words[1]);
      double[] values = Arrays.stream(words).skip(2).mapToDouble(Double::parseDouble).toArray();
      stored.put(
          words[0], new SimpleMatrix(values.length / columns, columns, true, values).toArray2());
    }
    return Kalman.of(
        LinearSystem.of(get("A"), get("C"), get("Q"), get("R"), get("m0")[0], get("P0")));
  }

  @ParameterizedTest
  @CsvSource({"1,SCALAR", "2,SCALAR", "1,VECTOR", "2,VECTOR"})
  void matchesStatsmodels(int seed, Backend backend) throws IOException {
    Kalman kalman = load("statsmodels-" + seed).withBackend(backend);
    Filtered filtered = kalman.filter(Panel.of(get("y")));
    Smoothed smoothed = kalman.smooth(Panel.of(get("y")));
    assertEquals(backend, smoothed.backend());
    check("loglik", n -> new double[] {filtered.logLikelihood()});
    check("loglik", n -> new double[] {smoothed.logLikelihood()});
    check("filtered", filtered::mean);
    check("predicted", filtered::predictedMean);
    check("smoothed", smoothed::mean);
    check("filteredCov", n -> KalmanDenseTest.flat(filtered.covariance(n)));
    check("predictedCov", n -> KalmanDenseTest.flat(filtered.predictedCovariance(n)));
    check("smoothedCov", n -> KalmanDenseTest.flat(smoothed.covariance(n)));
    check("lagOne", n -> KalmanDenseTest.flat(smoothed.lagOneCovariance(n)));
  }

  @ParameterizedTest
  @CsvSource({
    "trend,SCALAR",
    "dummies,SCALAR",
    "harmonics,SCALAR",
    "arima,SCALAR",
    "panel,SCALAR",
    "trend,VECTOR",
    "harmonics,VECTOR",
    "panel,VECTOR"
  })
  void theExactDiffuseStartMatchesStatsmodels(String name, Backend backend) throws IOException {
    load("exact-" + name);
    LinearSystem system =
        LinearSystem.of(get("A"), get("C"), get("Q"), get("R"), get("m0")[0], get("P0"))
            .withDiffuseStart(Arrays.stream(get("diffuse")[0]).mapToInt(i -> (int) i).toArray());
    Filtered filtered = Kalman.of(system).filter(Panel.of(get("y")));
    Smoothed smoothed = Kalman.of(system).withBackend(backend).smooth(Panel.of(get("y")));
    assertEquals(backend, smoothed.backend());
    check("loglik", n -> new double[] {filtered.logLikelihood()});
    check("loglik", n -> new double[] {smoothed.logLikelihood()});
    check("diffuseSteps", n -> new double[] {filtered.diffuseSteps()});
    // The mean of a state whose variance is still infinite is arbitrary.
    check(
        "filtered",
        n ->
            IntStream.range(0, system.states())
                .mapToDouble(
                    i ->
                        Double.isFinite(filtered.covariance(n)[i][i])
                            ? filtered.mean(n)[i]
                            : get("filtered")[n][i])
                .toArray());
    check("smoothed", smoothed::mean);
    check("smoothedCov", n -> KalmanDenseTest.flat(smoothed.covariance(n)));
    check("residuals", n -> filtered.standardisedResiduals(filtered.diffuseSteps() + n));
    Diagnostic white = filtered.ljungBox(system.series() - 1, 6);
    Diagnostic normal = filtered.jarqueBera(system.series() - 1);
    check("ljungBox", n -> new double[] {white.statistic(), white.pValue()});
    check("jarqueBera", n -> new double[] {normal.statistic(), normal.pValue()});
  }

  private void check(String key, IntFunction<double[]> actual) {
    for (int n = 0; n < get(key).length; n++) {
      assertArrayEquals(get(key)[n], actual.apply(n), 1e-8, key + " " + n);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"diffuse-track", "diffuse-mixed"})
  void aDiffuseStartWithPreciseReadingsKeepsItsDigits(String name) throws IOException {
    Kalman kalman = load(name);
    Filtered filtered = kalman.filter(Panel.of(get("y")));
    Smoothed smoothed = kalman.smooth(Panel.of(get("y")));
    Dense.assertClose(get("loglik")[0], new double[] {smoothed.logLikelihood()}, 1e-9, "loglik");
    for (int n = 0; n < get("y").length; n++) {
      checkInOwnUnits("filtered", n, filtered.mean(n), filtered.covariance(n));
      checkInOwnUnits("smoothed", n, smoothed.mean(n), smoothed.covariance(n));
    }
  }

  private void checkInOwnUnits(String key, int n, double[] mean, double[][] covariance) {
    int d = mean.length;
    double[] exact = get(key + "Cov")[n];
    KalmanRobustnessTest.assertSemiDefinite(covariance);
    for (int i = 0; i < d; i++) {
      double deviation = Math.sqrt(exact[i * d + i]);
      assertEquals(get(key)[n][i], mean[i], 1e-9 * deviation, key + n);
      for (int j = 0; j < d; j++) {
        double unit = deviation * Math.sqrt(exact[j * d + j]);
        assertEquals(exact[i * d + j], covariance[i][j], 1e-9 * unit, key + n);
      }
    }
  }
}
