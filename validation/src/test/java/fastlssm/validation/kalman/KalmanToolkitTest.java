package fastlssm.validation.kalman;

import static fastlssm.kalman.Parameter.DYNAMICS;
import static fastlssm.kalman.Parameter.INITIAL_COVARIANCE;
import static fastlssm.kalman.Parameter.INITIAL_MEAN;
import static fastlssm.kalman.Parameter.LOADINGS;
import static fastlssm.kalman.Parameter.OBSERVATION_CONTROL;
import static fastlssm.kalman.Parameter.OBSERVATION_INTERCEPT;
import static fastlssm.kalman.Parameter.OBSERVATION_NOISE;
import static fastlssm.kalman.Parameter.STATE_CONTROL;
import static fastlssm.kalman.Parameter.STATE_INTERCEPT;
import static fastlssm.kalman.Parameter.STATE_NOISE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.Panel;
import fastlssm.Progress;
import fastlssm.StopReason;
import fastlssm.kalman.Kalman;
import fastlssm.kalman.Learned;
import fastlssm.kalman.LinearSystem;
import fastlssm.kalman.MaximumLikelihood;
import fastlssm.kalman.Parameter;
import fastlssm.kalman.Smoothed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** EM with held entries, intercepts, inputs and several sequences; draws; and the system's file. */
class KalmanToolkitTest {
  /** A system whose entries can be nudged. Vectors are one column. */
  private record Parts(Map<Parameter, double[][]> of, int... diffuse) {
    static Parts from(LinearSystem s) {
      return new Parts(
          Map.of(
              DYNAMICS,
              s.dynamics(),
              LOADINGS,
              s.loadings(),
              STATE_NOISE,
              s.stateNoise(),
              OBSERVATION_NOISE,
              s.observationNoise(),
              INITIAL_MEAN,
              column(s.initialMean()),
              INITIAL_COVARIANCE,
              s.initialCovariance(),
              STATE_INTERCEPT,
              column(s.stateIntercept()),
              OBSERVATION_INTERCEPT,
              column(s.observationIntercept()),
              STATE_CONTROL,
              s.stateControl(),
              OBSERVATION_CONTROL,
              s.observationControl()),
          s.diffuseStates());
    }

    LinearSystem system() {
      LinearSystem s =
          LinearSystem.of(
                  of.get(DYNAMICS),
                  of.get(LOADINGS),
                  of.get(STATE_NOISE),
                  of.get(OBSERVATION_NOISE),
                  vector(INITIAL_MEAN),
                  of.get(INITIAL_COVARIANCE))
              .withIntercepts(vector(STATE_INTERCEPT), vector(OBSERVATION_INTERCEPT))
              .withControls(of.get(STATE_CONTROL), of.get(OBSERVATION_CONTROL));
      return diffuse.length == 0 ? s : s.withDiffuseStart(diffuse);
    }

    double[] vector(Parameter part) {
      return Arrays.stream(of.get(part)).mapToDouble(row -> row[0]).toArray();
    }

    static double[][] column(double[] x) {
      return Arrays.stream(x).mapToObj(v -> new double[] {v}).toArray(double[][]::new);
    }
  }

  private static final LinearSystem TRUTH =
      LinearSystem.of(
              new double[][] {{0.7, 0.2}, {-0.1, 0.5}},
              new double[][] {{1, 0}, {0.5, 1}, {-0.8, 0.6}},
              new double[][] {{1, 0.4}, {0.4, 0.8}},
              new double[][] {{0.3, 0.1, 0}, {0.1, 0.4, 0.05}, {0, 0.05, 0.2}},
              new double[] {1, -1},
              new double[][] {{2, 0.7}, {0.7, 1}})
          .withIntercepts(new double[] {0.5, -0.3}, new double[] {3, 0, -2})
          .withControls(new double[][] {{0.8}, {0}}, new double[][] {{0}, {0.5}, {1}});

  private final List<Panel> panels = new ArrayList<>();
  private final List<double[][]> inputs = new ArrayList<>();

  KalmanToolkitTest() {
    Random random = new Random(1);
    for (int steps : new int[] {30, 1, 17, 25, 9, 40, 12, 8}) {
      double[][] u = new double[steps][];
      Arrays.setAll(u, n -> new double[] {random.nextGaussian()});
      double[][] x =
          Kalman.of(TRUTH)
              .withInputs(u)
              .smooth(Panel.of(steps, List.of("a", "b", "c"), (n, m) -> Double.NaN))
              .draw(random);
      double[][] y = new double[steps][3];
      for (int n = 0; n < steps; n++) {
        for (int m = 0; m < 3; m++) {
          double[] c = TRUTH.loadings()[m];
          double signal =
              c[0] * x[n][0]
                  + c[1] * x[n][1]
                  + TRUTH.observationIntercept()[m]
                  + TRUTH.observationControl()[m][0] * u[n][0];
          y[n][m] =
              steps > 1 && random.nextDouble() < 0.15
                  ? Double.NaN
                  : signal + 0.6 * random.nextGaussian();
        }
      }
      panels.add(Panel.of(y));
      inputs.add(u);
    }
  }

  /** Each case lists what is learned, then the held entries as part, row and column. */
  @ParameterizedTest
  @CsvSource({
    "DYNAMICS STATE_INTERCEPT STATE_CONTROL, DYNAMICS 0 1 STATE_CONTROL 1 0, false",
    "LOADINGS OBSERVATION_CONTROL, LOADINGS 0 0 LOADINGS 0 1 OBSERVATION_CONTROL 2 0, false",
    "OBSERVATION_INTERCEPT STATE_NOISE, STATE_NOISE 0 0, true",
    "OBSERVATION_NOISE, OBSERVATION_NOISE 0 2 OBSERVATION_NOISE 1 1 OBSERVATION_NOISE 2 2, false",
    "STATE_NOISE DYNAMICS, STATE_NOISE 1 0, true",
    "INITIAL_MEAN INITIAL_COVARIANCE, INITIAL_MEAN 1 0 INITIAL_COVARIANCE 1 1, false",
    "INITIAL_MEAN, DYNAMICS 0 0, true"
  })
  void emRisesToAPointWhereOnlyTheHeldEntriesHaveASlope(
      String learned, String held, boolean diffuse) {
    LinearSystem start = diffuse ? TRUTH.withDiffuseStart(0) : TRUTH;
    List<Parameter> parts = Stream.of(learned.split(" ")).map(Parameter::valueOf).toList();
    MaximumLikelihood em =
        MaximumLikelihood.from(Kalman.of(start))
            .learning(parts.toArray(Parameter[]::new))
            .withTolerance(1e-12)
            .withIterations(3000);
    String[] words = held.split(" ");
    Set<String> fixed = new HashSet<>();
    for (int k = 0; k < words.length; k += 3) {
      em =
          em.holdingEntry(
              Parameter.valueOf(words[k]),
              Integer.parseInt(words[k + 1]),
              Integer.parseInt(words[k + 2]));
      fixed.add(words[k] + words[k + 1] + words[k + 2]);
    }
    Learned result = em.fit(panels, inputs);
    assertEquals(StopReason.CONVERGED, result.stopReason());
    double before = logLikelihood(start);
    for (Progress step : result.trace()) {
      assertTrue(step.bound() >= before - 1e-10, "it fell at iteration " + step.iteration());
      before = step.bound();
    }
    assertEquals(logLikelihood(result.system()), result.logLikelihood(), 1e-9);
    int free = diffuse ? panels.size() : 0;
    for (Parameter part : Parameter.values()) {
      double[][] was = Parts.from(start).of.get(part);
      double[][] is = Parts.from(result.system()).of.get(part);
      for (int i = 0; i < was.length; i++) {
        for (int j = 0; j < (symmetric(part) ? i + 1 : was[i].length); j++) {
          String name = part.name() + i + j;
          if (!parts.contains(part)
              || fixed.contains(name)
              || (symmetric(part) && fixed.contains(part.name() + j + i))
              || (diffuse && name.equals("INITIAL_MEAN00"))) {
            assertEquals(was[i][j], is[i][j], name);
          } else {
            free++;
            assertEquals(
                0,
                (nudged(result, part, i, j, 1e-5) - nudged(result, part, i, j, -1e-5)) / 2e-5,
                2e-3,
                name);
          }
        }
      }
    }
    assertEquals(2 * free - 2 * before, result.aic(), 1e-8);
    assertEquals(free * Math.log(142) - 2 * before, result.bic(), 1e-8);
  }

  private static boolean symmetric(Parameter part) {
    return Set.of(STATE_NOISE, OBSERVATION_NOISE, INITIAL_COVARIANCE).contains(part);
  }

  private double nudged(Learned result, Parameter part, int i, int j, double by) {
    Parts parts = Parts.from(result.system());
    double[][] matrix = parts.of.get(part);
    matrix[i][j] += by;
    if (symmetric(part)) {
      matrix[j][i] = matrix[i][j];
    }
    return logLikelihood(parts.system());
  }

  private double logLikelihood(LinearSystem system) {
    return IntStream.range(0, panels.size())
        .mapToDouble(
            s -> Kalman.of(system).withInputs(inputs.get(s)).filter(panels.get(s)).logLikelihood())
        .sum();
  }

  @Test
  void anEntryThatDoesNotExistCannotBeHeld() {
    MaximumLikelihood em = MaximumLikelihood.from(Kalman.of(TRUTH)).holdingEntry(LOADINGS, 1, 2);
    String message =
        assertThrows(IllegalArgumentException.class, () -> em.fit(panels, inputs)).getMessage();
    assertTrue(message.contains("LOADINGS is 3 × 2"), message);
  }

  @Test
  void drawsHaveTheSmoothedMoments() {
    Smoothed smoothed =
        Kalman.of(TRUTH.withDiffuseStart()).withInputs(inputs.get(4)).smooth(panels.get(4));
    Random random = new Random(2);
    List<double[][]> draws = Stream.generate(() -> smoothed.draw(random)).limit(20_000).toList();
    for (int cell = 0; cell < 8 * 4; cell++) {
      int n = cell / 4;
      int i = cell % 2;
      int j = cell / 2 % 2;
      double x = smoothed.mean(n)[i];
      double sd = Math.sqrt(smoothed.covariance(n)[i][i]);
      assertEquals(x, draws.stream().mapToDouble(p -> p[n][i]).average().orElseThrow(), 0.03 * sd);
      for (int lag = 0; lag < 2; lag++) {
        int k = n + lag;
        double y = smoothed.mean(k)[j];
        assertEquals(
            (lag == 0 ? smoothed.covariance(n) : smoothed.lagOneCovariance(n))[i][j],
            draws.stream().mapToDouble(p -> (p[n][i] - x) * (p[k][j] - y)).average().orElseThrow(),
            0.04 * sd * Math.sqrt(smoothed.covariance(k)[j][j]));
      }
    }
  }

  @Test
  void aDiffuseStateThatNoReadingRevealsIsRefused() {
    Panel gaps = Panel.of(new double[][] {{1, Double.NaN, Double.NaN}});
    Kalman kalman = Kalman.of(TRUTH.withDiffuseStart()).withInputs(new double[1][1]);
    assertEquals(0.3, kalman.filter(gaps).covariance(0)[0][0], 1e-15);
    assertEquals(Double.POSITIVE_INFINITY, kalman.filter(gaps).covariance(0)[1][1]);
    String message =
        assertThrows(ArithmeticException.class, () -> kalman.smooth(gaps)).getMessage();
    assertTrue(message.contains("state 2 of 2 is still unknown"), message);
  }

  @Test
  void aSystemReadsBackExactly(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("system.json");
    LinearSystem other = TRUTH.withIntercepts(new double[] {Math.PI, 0}, new double[3]);
    LinearSystem varying =
        LinearSystem.varying(
            IntStream.range(0, 9)
                .mapToObj(n -> n % 2 == 0 ? TRUTH.withDiffuseStart(1) : other)
                .toList());
    for (LinearSystem system :
        List.of(other, TRUTH.withDiffuseStart(), TRUTH.withDiffuseStart(1), varying)) {
      system.write(file);
      assertArrayEquals(system.diffuseStates(), LinearSystem.read(file).diffuseStates());
      assertEquals(
          Kalman.of(system).withInputs(inputs.get(4)).filter(panels.get(4)).logLikelihood(),
          Kalman.of(LinearSystem.read(file))
              .withInputs(inputs.get(4))
              .filter(panels.get(4))
              .logLikelihood());
    }
  }
}
