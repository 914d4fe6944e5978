package fastlssm.validation.online;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.GammaPrior;
import fastlssm.internal.json.Document;
import fastlssm.internal.json.Node;
import fastlssm.online.OnlineFilter;
import fastlssm.online.OnlineModel;
import fastlssm.online.OnlinePriors;
import fastlssm.validation.Dense;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.numbers.gamma.LogGamma;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bound and the prediction against draws from the posterior that a saved state describes. */
class OnlineBoundTest {
  private static final int D = 2;
  private static final int M = 3;
  private static final int DRAWS = 40_000;
  private static final OnlinePriors PRIORS =
      new OnlinePriors(
          0.7,
          new GammaPrior(3, 2),
          2.5,
          new GammaPrior(4, 3),
          List.of(0.5, -1.0),
          1.8,
          new GammaPrior(2.5, 1.5));

  @TempDir Path folder;
  private final Random random = new Random(3);
  private final double[][] rows = new double[10][M];
  private final Node[] links = new Node[rows.length];

  /** log p − log q of the draw so far. */
  private double ratio;

  @Test
  void sharedNoise() throws IOException {
    check(false);
  }

  @Test
  void ownUnits() throws IOException {
    check(true);
  }

  private void check(boolean own) throws IOException {
    OnlineFilter filter =
        OnlineModel.withLatentDimension(D)
            .withPriors(PRIORS)
            .withLag(2)
            .withWarmUp(4)
            .withOwnUnits(own)
            .start(M);
    Node state = null;
    for (int n = 0; n < rows.length; n++) {
      for (int m = 0; m < M; m++) {
        rows[n][m] =
            n == 6 || (n + m) % 5 == 4
                ? Double.NaN
                : (3 - m) * Math.sin(0.4 * n + m) + 0.3 * random.nextGaussian();
      }
      filter.update(rows[n]);
      filter.write(folder.resolve("state.json"));
      state = new Document("fastlssm-online", 2).read(folder.resolve("state.json"), root -> root);
      List<Node> window = state.get("window").items();
      for (int k = 0; k < window.size(); k++) {
        links[n + 1 - window.size() + k] = window.get(k);
      }
    }
    double sum = 0;
    double squares = 0;
    SimpleMatrix centre = new SimpleMatrix(filter.predict().mean());
    SimpleMatrix bias = new SimpleMatrix(M, 1);
    SimpleMatrix spread = new SimpleMatrix(M, M);
    for (int i = 0; i < DRAWS; i++) {
      SimpleMatrix error = draw(state, own).minus(centre);
      sum += ratio;
      squares += ratio * ratio;
      bias = bias.plus(1.0 / DRAWS, error);
      spread = spread.plus(1.0 / DRAWS, error.mult(error.transpose()));
    }
    double estimate = sum / DRAWS;
    double error = Math.sqrt((squares / DRAWS - estimate * estimate) / DRAWS);
    System.out.printf(
        ">> bound %.4f, Monte Carlo %.4f +- %.4f%n", filter.lowerBound(), estimate, error);
    assertTrue(error < 0.03, "the estimate is too rough to tell: " + error);
    assertEquals(estimate, filter.lowerBound(), 4 * error);
    double[] deviation = filter.predict().standardDeviation();
    for (int m = 0; m < M; m++) {
      assertEquals(0, bias.get(m), 4 * deviation[m] / Math.sqrt(DRAWS));
      for (int k = 0; k < M; k++) {
        assertEquals(
            spread.get(m, k),
            filter.predict().covariance()[m][k],
            0.04 * deviation[m] * deviation[k]);
      }
    }
  }

  /** Draws all unknowns, sets the ratio, and returns a draw of the next row. */
  private SimpleMatrix draw(Node state, boolean own) {
    ratio = 0;
    Node q = state.get("parameters");
    double process = gamma(q.get("process_precision"), PRIORS.processPrecision(), 1);
    double initial = gamma(q.get("initial_precision"), PRIORS.initialPrecision(), 1);
    SimpleMatrix origin = normal(q.get("initial_mean"), D);
    prior(origin.minus(new SimpleMatrix(new double[] {0.5, -1})), PRIORS.initialWeight() * initial);
    SimpleMatrix a = matrix(q.get("dynamics"), D, D);
    for (int i = 0; i < D; i++) {
      a.setRow(i, normal(a.getRow(i).transpose(), q.get("dynamics_covariance")));
    }
    prior(a, PRIORS.dynamicsPrecision());
    SimpleMatrix[] z = new SimpleMatrix[rows.length + 1];
    for (int n = 0; n < rows.length; n++) {
      SimpleMatrix mean = matrix(links[n].get("shift"), D, 1);
      z[n] =
          normal(
              n == 0 ? mean : mean.plus(matrix(links[n].get("gain"), D, D).mult(z[n - 1])),
              links[n].get("covariance"));
      prior(z[n].minus(n == 0 ? origin : a.mult(z[n - 1])), n == 0 ? initial : process);
    }
    z[rows.length] =
        a.mult(z[rows.length - 1]).plus(1 / Math.sqrt(process), Dense.random(random, D, 1));
    SimpleMatrix next = new SimpleMatrix(M, 1);
    double noise = 0;
    for (int m = 0; m < M; m++) {
      int series = m;
      double[] seen =
          Arrays.stream(rows).mapToDouble(row -> row[series]).filter(Double::isFinite).toArray();
      double level = Arrays.stream(seen).average().orElseThrow();
      double variance =
          own ? Arrays.stream(seen).map(x -> (x - level) * (x - level)).average().orElseThrow() : 1;
      noise =
          own || m == 0
              ? gamma(q.get("noise_precision").items().get(m), PRIORS.noisePrecision(), variance)
              : noise;
      SimpleMatrix drawn = normal(q.get("loadings").items().get(m), own ? D + 1 : D);
      SimpleMatrix c = drawn.rows(0, D);
      double offset = own ? seen[0] + drawn.get(D) : 0;
      prior(c, PRIORS.loadingsPrecision() / variance);
      if (own) {
        prior(SimpleMatrix.diag(offset - level), PRIORS.loadingsPrecision() / variance);
      }
      for (int n = 0; n < rows.length; n++) {
        if (!Double.isNaN(rows[n][m])) {
          prior(SimpleMatrix.diag(rows[n][m] - offset - c.dot(z[n])), noise);
        }
      }
      next.set(m, offset + c.dot(z[rows.length]) + random.nextGaussian() / Math.sqrt(noise));
    }
    return next;
  }

  private void prior(SimpleMatrix errors, double precision) {
    ratio +=
        0.5
            * (errors.getNumElements() * Math.log(precision / (2 * Math.PI))
                - precision * Math.pow(errors.normF(), 2));
  }

  private static SimpleMatrix matrix(Node node, int rows, int columns) {
    return new SimpleMatrix(rows, columns, true, node.vector(rows * columns));
  }

  private SimpleMatrix normal(Node node, int size) {
    return normal(matrix(node.get("mean"), size, 1), node.get("covariance"));
  }

  private SimpleMatrix normal(SimpleMatrix mean, Node covariance) {
    int size = mean.getNumRows();
    var cholesky = DecompositionFactory_DDRM.chol(true);
    assertTrue(cholesky.decompose(matrix(covariance, size, size).getDDRM()));
    SimpleMatrix root = SimpleMatrix.wrap(cholesky.getT(null));
    SimpleMatrix white = Dense.random(random, size, 1);
    ratio += 0.5 * (size * Math.log(2 * Math.PI) + white.dot(white)) + Math.log(root.determinant());
    return mean.plus(root.mult(white));
  }

  /** Draws by Marsaglia and Tsang's method, which needs a shape of at least 1. */
  private double gamma(Node node, GammaPrior prior, double variance) {
    double shape = node.get("shape").number();
    double rate = node.get("rate").number();
    double d = shape - 1.0 / 3;
    while (true) {
      double x = random.nextGaussian();
      double v = Math.pow(1 + x / Math.sqrt(9 * d), 3);
      if (v > 0 && Math.log(random.nextDouble()) < x * x / 2 + d - d * v + d * Math.log(v)) {
        double value = d * v / rate;
        ratio +=
            density(value, prior.shape(), prior.rate() * variance) - density(value, shape, rate);
        return value;
      }
    }
  }

  private static double density(double x, double shape, double rate) {
    return shape * Math.log(rate) - LogGamma.value(shape) + (shape - 1) * Math.log(x) - rate * x;
  }
}
