package fastlssm.validation.hierarchy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.StopReason;
import fastlssm.hierarchy.HierarchicalData;
import fastlssm.hierarchy.HierarchicalFit;
import fastlssm.hierarchy.HierarchicalForecasts;
import fastlssm.hierarchy.HierarchicalModel;
import fastlssm.hierarchy.HierarchicalParameters;
import fastlssm.hierarchy.LevelDynamics;
import fastlssm.hierarchy.Method;
import fastlssm.internal.hierarchy.Observations;
import fastlssm.validation.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** EM in the hierarchical model, and what it forecasts. */
class HierarchyLearningTest {
  private static final HierarchicalModel MODEL = HierarchicalModel.withDefaults();

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL"})
  void noIterationLowersTheObjective(Method method) {
    for (int seed = 0; seed < 8; seed++) {
      int[] sizes = seed % 2 == 0 ? new int[] {6} : new int[] {2, 6};
      HierarchicalData data = new RandomHierarchy(seed, 2, 30, 0.2, sizes).published();
      HierarchicalFit fit =
          MODEL
              .withMethod(method)
              .withMemory(seed < 6)
              .withShocks(false)
              .withFullTop(seed % 3 == 0)
              .withIterations(60)
              .withTolerance(0)
              .fit(data);
      assertEquals(StopReason.ITERATION_LIMIT, fit.stopReason());
      for (int k = 1; k < 60; k++) {
        assertTrue(
            fit.trace().get(k).bound() >= fit.trace().get(k - 1).bound(),
            "seed " + seed + ", iteration " + k);
      }
      if (seed >= 6) {
        assertArrayEquals(new double[2][2], fit.parameters().levels().get(1).transition());
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL", "FACTORIAL"})
  void forecastsAreWithinTenPercentOfTheTrueFilter(Method method) {
    for (int seed = 1; seed <= (method == Method.EXACT ? 1 : 4); seed++) {
      RandomHierarchy problem = new RandomHierarchy(seed, 3, 120, 0, 40);
      HierarchicalData data = problem.published();
      HierarchicalModel model = MODEL.withMethod(method);
      HierarchicalFit fit = model.fit(data.first(80));
      assertEquals(method, fit.states().method());
      double[] learned = score(model, fit.parameters(), data, 80);
      double[] best = score(MODEL.withMethod(Method.EXACT), problem.truth(), data, 80);
      assertTrue(learned[0] <= 1.1 * best[0], learned[0] + " against " + best[0]);
      assertEquals(0.95, learned[1], 0.03);
    }
  }

  /** Returns the mean squared error after the training steps, and the coverage of 95% intervals. */
  private static double[] score(
      HierarchicalModel model,
      HierarchicalParameters parameters,
      HierarchicalData data,
      int train) {
    HierarchicalForecasts forecasts = model.forecaster(parameters, data).follow(data);
    Panel y = data.responses();
    double[] sums = new double[3];
    for (int i = 0; i < y.series(); i++) {
      for (int t = train; t < y.steps(); t++) {
        double error = y.value(t, i) - forecasts.means().value(t, i);
        if (!Double.isNaN(y.value(t, i))) {
          sums[0] += error * error;
          sums[1] += Math.abs(error) < 1.96 * forecasts.standardDeviations().value(t, i) ? 1 : 0;
          sums[2]++;
        }
      }
    }
    return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
  }

  @Test
  void onOrangeJuiceTheDefaultMatchesTheBetterModelAndItsIntervalsHold() throws IOException {
    List<double[]> rows =
        Files.readAllLines(Tables.real("panels/orange-juice-sales.csv")).stream()
            .skip(1)
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    List<Double> stores = rows.stream().map(row -> row[0]).distinct().toList();
    double[][][] cells = new double[stores.size()][121][];
    rows.forEach(row -> cells[stores.indexOf(row[0])][(int) row[1] - 40] = row);
    IntFunction<Panel.Cells> column =
        j -> (t, i) -> cells[i][t] == null ? Double.NaN : cells[i][t][j];
    HierarchicalData data =
        HierarchicalData.of(
                Panel.of(121, stores.stream().map(String::valueOf).toList(), column.apply(2)))
            .withIntercept()
            .withCovariate("price", column.apply(3))
            .withCovariate("featured", column.apply(4));
    double separate =
        Arrays.stream(cells)
            .flatMapToDouble(HierarchyLearningTest::leastSquaresErrors)
            .map(e -> e * e)
            .average()
            .orElseThrow();
    for (int train = 50; train <= 100; train += 10) {
      HierarchicalData first = data.first(train);
      double[] chosen = score(MODEL, MODEL.fit(first).parameters(), data, train);
      double full = score(MODEL, MODEL.withShocks(false).fit(first).parameters(), data, train)[0];
      double forgetful =
          score(MODEL, MODEL.withMemory(false).fit(first).parameters(), data, train)[0];
      String found = train + " weeks: " + Arrays.toString(chosen) + ", " + full + ", " + forgetful;
      assertTrue(chosen[0] <= 1.02 * Math.min(full, forgetful), found);
      assertEquals(0.95, chosen[1], 0.03, found);
      assertTrue(train != 80 || Math.max(full, forgetful) < separate, found + ", " + separate);
    }
  }

  private static DoubleStream leastSquaresErrors(double[][] weeks) {
    List<double[]> train = Arrays.stream(weeks, 0, 80).filter(Objects::nonNull).toList();
    SimpleMatrix b =
        new SimpleMatrix(
                train.stream()
                    .map(row -> new double[] {1, row[3], row[4]})
                    .toArray(double[][]::new))
            .solve(new SimpleMatrix(train.stream().mapToDouble(row -> row[2]).toArray()));
    return Arrays.stream(weeks, 80, weeks.length)
        .filter(Objects::nonNull)
        .mapToDouble(row -> row[2] - b.get(0) - b.get(1) * row[3] - b.get(2) * row[4]);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXACT", "VARIATIONAL", "FACTORIAL"})
  void lateAndEmptySeriesAreForecastInAnyUnits(Method method) {
    Observations source = new RandomHierarchy(2, 1, 60, 0, 6).data;
    HierarchicalModel model = MODEL.withMethod(method).withIterations(15).withTolerance(0);
    HierarchicalForecasts[] forecasts = new HierarchicalForecasts[2];
    for (int k = 0; k < 2; k++) {
      double unit = k == 0 ? 1 : 1e6;
      // Series 0 starts after the training steps, 1 has a single response in them, and 2 ends
      // early.
      Panel y =
          Panel.of(
              60,
              List.of("a", "b", "c", "d", "e", "f"),
              (t, i) ->
                  (i == 0 && t < 45) || (i == 1 && t < 39) || (i == 2 && t > 20)
                      ? Double.NaN
                      : unit * (3 + source.responses()[i * 60 + t]));
      HierarchicalData data =
          HierarchicalData.of(y)
              .withIntercept()
              .withCovariate("x", (t, i) -> (source.covariates()[i * 60 + t] + 50) / unit - 1)
              .groupedBy(List.of("p", "q", "p", "q", "p", "r"));
      HierarchicalFit fit = model.fit(data.first(40));
      assertTrue(fit.warnings().toString().contains("'a'"), fit.warnings().toString());
      forecasts[k] = model.forecaster(fit.parameters(), data).follow(data);
      assertEquals(0, forecasts[k].means().missing());
    }
    for (int cell = 0; cell < 360; cell++) {
      assertEquals(
          forecasts[0].means().value(cell % 60, cell / 60),
          forecasts[1].means().value(cell % 60, cell / 60) / 1e6,
          1e-5);
    }
  }

  /** The reference writes out the covariance of all responses from the model's equations. */
  @Test
  void theLikelihoodWithShocksIsThatOfADenseGaussian() {
    int steps = 12;
    Observations source = new RandomHierarchy(3, 1, steps, 0, 3).data;
    double[] x = source.covariates();
    HierarchicalData data =
        HierarchicalData.of(
                Panel.of(
                    steps, List.of("a", "b", "c"), (t, i) -> source.responses()[i * steps + t]))
            .withCovariate("x", (t, i) -> x[i * steps + t]);
    HierarchicalFit fit = MODEL.withShocks(true).withIterations(3).fit(data);
    HierarchicalParameters learned = fit.parameters();
    LevelDynamics top = learned.levels().get(0);
    LevelDynamics own = learned.levels().get(1);
    SimpleMatrix errors = new SimpleMatrix(x.length, 1);
    SimpleMatrix covariance = new SimpleMatrix(x.length, x.length);
    for (int p = 0; p < x.length; p++) {
      int t = p % steps;
      double mean =
          t == 0
              ? own.initialMean()[0]
              : Math.pow(top.transition()[0][0], t) * top.initialMean()[0];
      errors.set(p, source.responses()[p] - x[p] * mean);
      for (int q = 0; q < x.length; q++) {
        int s = q % steps;
        double states =
            (t > 0 && s > 0 ? autocovariance(top, t, s) : 0)
                + (p / steps == q / steps ? autocovariance(own, t, s) : 0)
                + (p == q ? learned.shocks().get(0)[0][0] : 0);
        covariance.set(p, q, x[p] * states * x[q] + (p == q ? learned.noiseVariance() : 0));
      }
    }
    double expected =
        -0.5
            * (x.length * Math.log(2 * Math.PI)
                + Math.log(covariance.determinant())
                + errors.dot(covariance.solve(errors)));
    assertEquals(expected, fit.states().logLikelihood(), 1e-6);
  }

  private static double autocovariance(LevelDynamics level, int t, int s) {
    double a = level.transition()[0][0];
    double variance = level.initialCovariance()[0][0];
    for (int k = 0; k < Math.min(t, s); k++) {
      variance = a * a * variance + level.noise()[0][0];
    }
    return variance * Math.pow(a, Math.abs(t - s));
  }

  @Test
  void cancellingKeepsTheFinishedIterations() {
    HierarchicalFit fit =
        MODEL.withCancellation(() -> true).fit(new RandomHierarchy(1, 2, 20, 0, 4).published());
    assertEquals(StopReason.CANCELLED, fit.stopReason());
    assertEquals(fit.trace().get(0).bound(), fit.states().logLikelihood(), 1e-9);
  }

  @Test
  void aVersionOneFileOpensWhole(@TempDir Path folder) throws IOException {
    Path stored = Tables.REFERENCE.resolve("hierarchy-v1.json");
    HierarchicalParameters parameters = HierarchicalParameters.read(stored);
    assertEquals(List.of("intercept", "price", "featured"), parameters.coefficients());
    assertEquals(3, parameters.levels().size());
    Path copy = folder.resolve("model.json");
    parameters.write(copy);
    assertEquals(numbers(stored), numbers(copy));
    Files.writeString(copy, Files.readString(stored).substring(0, 500));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> HierarchicalParameters.read(copy))
            .getMessage()
            .contains("truncated"));
  }

  private static List<Double> numbers(Path file) throws IOException {
    return Pattern.compile("-?\\d[\\d.E-]*")
        .matcher(Files.readString(file))
        .results()
        .map(match -> Double.valueOf(match.group()))
        .toList();
  }
}
