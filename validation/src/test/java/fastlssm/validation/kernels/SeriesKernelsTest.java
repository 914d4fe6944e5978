package fastlssm.validation.kernels;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.Timeline;
import fastlssm.internal.layers.cycles.Harmonics;
import fastlssm.internal.panel.UtcOffsets;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.memory.Packed;
import fastlssm.kernels.internal.series.LaneAutoregression;
import fastlssm.kernels.internal.series.Regressors;
import fastlssm.kernels.internal.series.SharedRegression;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The kernels that hold a series in each lane, against dense algebra. */
@Tag("every-width")
class SeriesKernelsTest {
  private static double[] gappy(Random random, int steps) {
    return IntStream.range(0, steps)
        .mapToDouble(
            n -> random.nextDouble() < 0.3 ? Double.NaN : n % 7 == 0 ? 0 : random.nextGaussian())
        .toArray();
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void autoregressionMatchesTheJointGaussian(Backend backend) {
    Arithmetic arithmetic = Engines.plan(backend, 1).arithmetic();
    Random random = new Random(1);
    int[] lengths = {1, 150, 37};
    LaneAutoregression kernel = new LaneAutoregression(arithmetic, lengths);
    List<List<double[]>> data = new ArrayList<>();
    for (int lane = 0; lane < arithmetic.lanes(); lane++) {
      data.add(Arrays.stream(lengths).mapToObj(n -> gappy(random, n)).toList());
      kernel.load(lane, data.get(lane), 1);
      kernel.set(lane, 0.9995 - 0.1 * lane, 0.8, 0.001 + 0.05 * lane);
    }
    kernel.smooth();
    for (int lane = 0; lane < arithmetic.lanes(); lane++) {
      double squares = 0;
      double logDeterminant = 0;
      for (int piece = 0; piece < lengths.length; piece++) {
        double[] y = data.get(lane).get(piece);
        int[] seen = IntStream.range(0, y.length).filter(n -> !Double.isNaN(y[n])).toArray();
        double[] means = new double[y.length];
        double[] variances = new double[y.length];
        kernel.read(lane, piece, 1, means, variances);
        if (seen.length == 0) {
          assertEquals(0.8, variances[0], 1e-12);
          continue;
        }
        SimpleMatrix cross = new SimpleMatrix(y.length, seen.length);
        SimpleMatrix joint = SimpleMatrix.identity(seen.length).scale(0.001 + 0.05 * lane);
        for (int j = 0; j < seen.length; j++) {
          for (int n = 0; n < y.length; n++) {
            cross.set(n, j, 0.8 * Math.pow(0.9995 - 0.1 * lane, Math.abs(n - seen[j])));
          }
          for (int i = 0; i < seen.length; i++) {
            joint.set(i, j, joint.get(i, j) + cross.get(seen[i], j));
          }
        }
        SimpleMatrix readings =
            new SimpleMatrix(Arrays.stream(seen).mapToDouble(n -> y[n]).toArray());
        squares += readings.dot(joint.solve(readings));
        logDeterminant += Dense.logDeterminant(joint);
        Dense.assertClose(Dense.flat(cross.mult(joint.solve(readings))), means, 1e-10, "means");
        Dense.assertClose(
            Dense.flat(cross.mult(joint.solve(cross.transpose())).diag().negative().plus(0.8)),
            variances,
            1e-9,
            "variances");
      }
      assertEquals(squares, kernel.squares(lane), 1e-10 * squares);
      assertEquals(logDeterminant, kernel.logDeterminant(lane), 1e-8);
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void regressionMatchesPlainSums(Backend backend) {
    Random random = new Random(2);
    int series = 19;
    int steps = 333;
    double[] frequencies = {0.013, 0.27, 0.4};
    double[][] columns =
        IntStream.range(0, series).mapToObj(m -> gappy(random, steps)).toArray(double[][]::new);
    SimpleMatrix design = SimpleMatrix.ones(steps, 7);
    for (int n = 0; n < steps; n++) {
      for (int j = 0; j < 3; j++) {
        design.set(n, 1 + 2 * j, Math.sqrt(2) * Math.cos(2 * Math.PI * frequencies[j] * (n + 1)));
        design.set(n, 2 + 2 * j, Math.sqrt(2) * Math.sin(2 * Math.PI * frequencies[j] * (n + 1)));
      }
    }
    SharedRegression regression =
        new SharedRegression(
            Engines.plan(backend, 3),
            new Harmonics(frequencies).on(Timeline.STEPS, UtcOffsets.NONE),
            series);
    SharedRegression.Sums sums =
        new SharedRegression.Sums(new double[series][28], new double[series][7]);
    regression.add(columns, sums);
    double[][] fitted = regression.predict(sums.weighted(), steps);
    Regressors table = regression.tabulate(steps);
    for (int m = 0; m < series; m++) {
      SimpleMatrix mask =
          SimpleMatrix.diag(Arrays.stream(columns[m]).map(y -> Double.isNaN(y) ? 0 : 1).toArray());
      SimpleMatrix weighted =
          design
              .transpose()
              .mult(
                  new SimpleMatrix(
                      Arrays.stream(columns[m]).map(y -> Double.isNaN(y) ? 0 : y).toArray()));
      double[] gram = new double[49];
      Packed.unpack(7, sums.grams()[m], 0, gram, 0);
      Dense.assertClose(
          Dense.flat(design.transpose().mult(mask).mult(design)), gram, 1e-10, "gram");
      Dense.assertClose(Dense.flat(weighted), sums.weighted()[m], 1e-10, "weighted");
      Dense.assertClose(Dense.flat(design.mult(weighted)), fitted[m], 1e-10, "fitted");
      double[] part = new double[200];
      Arrays.fill(part, 1);
      table.add(sums.weighted()[m], 7 * m, part);
      double[] expected = Dense.flat(design.mult(weighted).plus(1));
      Dense.assertClose(Arrays.copyOfRange(expected, 7 * m, 7 * m + 200), part, 1e-10, "part");
      assertEquals(fitted[m][17 * m], table.at(sums.weighted()[m], 17 * m), 1e-10);
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void driftsFollowTheirTransitionMatrices(Backend backend) {
    Random random = new Random(3);
    int filters = 19;
    double[][] before = Dense.random(random, 3, filters).toArray2();
    double[][] decays = Dense.random(random, 2, filters).toArray2();
    double[][] gains = Dense.random(random, 3, filters).toArray2();
    double[][] states = new SimpleMatrix(before).toArray2();
    Engines.plan(backend, 1).arithmetic().filterDrifts(0.7, states, decays, gains);
    for (int k = 0; k < filters; k++) {
      SimpleMatrix transition = SimpleMatrix.diag(1, decays[0][k], decays[1][k]);
      transition.set(0, 1, 1);
      SimpleMatrix x = transition.mult(new SimpleMatrix(before).getColumn(k));
      x = x.plus(0.7 - x.get(0) - x.get(2), new SimpleMatrix(gains).getColumn(k));
      Dense.assertClose(
          Dense.flat(x), Dense.flat(new SimpleMatrix(states).getColumn(k)), 1e-13, "filter " + k);
    }
  }
}
