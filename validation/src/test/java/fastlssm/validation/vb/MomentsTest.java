package fastlssm.validation.vb;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.internal.vb.Moments;
import fastlssm.internal.vb.Parameters;
import fastlssm.internal.vb.States;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import fastlssm.validation.Dense;
import fastlssm.validation.Engines;
import java.util.HashMap;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The masked products, fused with the smoother, against sums over a dense inverse. */
@Tag("every-width")
class MomentsTest {
  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchAtManySizes(Backend backend) {
    for (int d : new int[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 33}) {
      check(new Problem(d, d, 1 + (7 * d) % 23, 0.5, d > 17 ? 10 : 26), backend);
    }
  }

  @ParameterizedTest
  @FieldSource(Engines.EACH)
  void matchOverSeveralChunksAndSequences(Backend backend) {
    check(new Problem(1, 1, 5, 0.7, 811), backend);
    check(new Problem(2, 2, 70, 0.5, 1, 40, 2, 290), backend);
    check(new Problem(3, 3, 2, 0, 1), backend);
  }

  private static void check(Problem problem, Backend backend) {
    Engines.plan(backend, 1);
    Parameters q =
        problem.warmed(new States(new Plan(ScalarArithmetic.INSTANCE, 1), problem.prior, problem));
    Map<String, double[]> expected = new HashMap<>();
    for (double[][] y : problem.values) {
      addDenseSums(problem, q, y, expected);
    }
    for (int threads = 1; threads <= 3; threads++) {
      Moments found = new States(Engines.plan(backend, threads), problem.prior, problem).smooth(q);
      Map<String, double[]> actual =
          new HashMap<>(
              Map.of(
                  "mean",
                  found.initialMean(),
                  "initial",
                  found.initialSecond(),
                  "before",
                  found.before(),
                  "after",
                  found.after(),
                  "cross",
                  found.cross(),
                  "logdet",
                  new double[] {found.logDeterminant()}));
      for (int m = 0; m < problem.series(); m++) {
        actual.put("second" + m, found.series().get(m).second());
        actual.put("weighted" + m, found.series().get(m).weighted());
      }
      assertEquals(expected.keySet(), actual.keySet());
      expected.forEach(
          (name, sum) ->
              Dense.assertClose(sum, actual.get(name), 1e-10, name + ", D " + problem.d));
    }
  }

  private static void addDenseSums(
      Problem problem, Parameters q, double[][] y, Map<String, double[]> sums) {
    int d = problem.d;
    SimpleMatrix psi = new SimpleMatrix((y.length + 1) * d, (y.length + 1) * d);
    SimpleMatrix v = new SimpleMatrix((y.length + 1) * d, 1);
    SimpleMatrix a = new SimpleMatrix(d, d, true, q.dynamics().mean());
    SimpleMatrix lambda = new SimpleMatrix(d, d, true, problem.prior.initialPrecision());
    Dense.addBlock(psi, 0, 0, lambda);
    v.insertIntoThis(0, 0, lambda.mult(new SimpleMatrix(problem.prior.initialMean())));
    for (int n = 1; n <= y.length; n++) {
      Dense.addBlock(
          psi,
          n - 1,
          n - 1,
          a.transpose().mult(a).plus(d, new SimpleMatrix(d, d, true, q.dynamics().covariance())));
      Dense.addBlock(psi, n, n, SimpleMatrix.identity(d));
      Dense.addBlock(psi, n, n - 1, a.negative());
      Dense.addBlock(psi, n - 1, n, a.transpose().negative());
      SimpleMatrix shift = new SimpleMatrix(d, 1);
      for (int m = 0; m < problem.series(); m++) {
        if (!Double.isNaN(y[n - 1][m])) {
          SimpleMatrix c = new SimpleMatrix(q.loadings().get(m).mean());
          SimpleMatrix spread = new SimpleMatrix(d, d, true, q.loadings().get(m).covariance());
          Dense.addBlock(
              psi, n, n, c.mult(c.transpose()).plus(spread).scale(q.noise().get(m).mean()));
          shift = shift.plus(q.noise().get(m).mean() * y[n - 1][m], c);
        }
      }
      v.insertIntoThis(n * d, 0, shift);
    }
    SimpleMatrix sigma = psi.invert();
    SimpleMatrix mu = sigma.mult(v);
    SimpleMatrix second = sigma.plus(mu.mult(mu.transpose()));
    add(sums, "logdet", SimpleMatrix.diag(Dense.logDeterminant(psi)));
    add(sums, "mean", mu.rows(0, d));
    add(sums, "initial", Dense.block(second, d, 0, 0));
    for (int n = 1; n <= y.length; n++) {
      add(sums, "before", Dense.block(second, d, n - 1, n - 1));
      add(sums, "after", Dense.block(second, d, n, n));
      add(sums, "cross", Dense.block(second, d, n - 1, n));
      for (int m = 0; m < problem.series(); m++) {
        boolean gap = Double.isNaN(y[n - 1][m]);
        add(sums, "second" + m, Dense.block(second, d, n, n).scale(gap ? 0 : 1));
        add(sums, "weighted" + m, mu.rows(n * d, n * d + d).scale(gap ? 0 : y[n - 1][m]));
      }
    }
  }

  private static void add(Map<String, double[]> sums, String name, SimpleMatrix term) {
    sums.merge(
        name,
        Dense.flat(term),
        (x, y) -> Dense.flat(new SimpleMatrix(x).plus(new SimpleMatrix(y))));
  }
}
