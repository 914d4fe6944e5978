package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/** Dense references on EJML, which share no arithmetic with the kernels. */
public final class Dense {
  private Dense() {}

  public static SimpleMatrix random(Random random, int rows, int columns) {
    double[] values = new double[rows * columns];
    Arrays.setAll(values, i -> random.nextGaussian());
    return new SimpleMatrix(rows, columns, true, values);
  }

  public static SimpleMatrix positiveDefinite(Random random, int d) {
    SimpleMatrix root = random(random, d, d);
    return root.mult(root.transpose()).divide(d).plus(SimpleMatrix.identity(d));
  }

  public static SimpleMatrix orthogonal(Random random, int d) {
    return random(random, d, d).svd().getU();
  }

  public static double[] flat(SimpleMatrix matrix) {
    return matrix.getDDRM().data.clone();
  }

  public static SimpleMatrix block(SimpleMatrix matrix, int d, int row, int column) {
    return matrix.extractMatrix(row * d, row * d + d, column * d, column * d + d);
  }

  public static void addBlock(SimpleMatrix matrix, int row, int column, SimpleMatrix term) {
    int d = term.getNumRows();
    matrix.insertIntoThis(row * d, column * d, block(matrix, d, row, column).plus(term));
  }

  public static double logDeterminant(SimpleMatrix matrix) {
    var cholesky = org.ejml.dense.row.factory.DecompositionFactory_DDRM.chol(true);
    assertTrue(cholesky.decompose(matrix.getDDRM().copy()), "the reference is not definite");
    var factor = cholesky.getT(null);
    return 2
        * IntStream.range(0, factor.numRows).mapToDouble(i -> Math.log(factor.get(i, i))).sum();
  }

  /** Compares relative to the largest expected entry. A NaN fails. */
  public static void assertClose(
      double[] expected, double[] actual, double tolerance, String what) {
    assertTrue(Arrays.stream(expected).allMatch(Double::isFinite), what + ": reference not finite");
    double size = Arrays.stream(expected).map(Math::abs).max().orElse(0);
    assertArrayEquals(expected, actual, tolerance * size, what);
  }
}
