package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;
import java.util.Arrays;

/**
 * Either half of a system: target = matrix · x + intercept + control · u + noise.
 *
 * @param matrix A or C
 * @param intercept b or d
 * @param control B or E; no columns if there are no inputs
 * @param noise Q or R
 */
public record Equation(
    double[][] matrix, double[] intercept, double[][] control, FactoredCovariance noise) {
  static Equation of(double[][] matrix, FactoredCovariance noise) {
    return new Equation(matrix, new double[matrix.length], new double[matrix.length][0], noise);
  }

  /** Returns entry i of the target's mean, given x and the inputs. */
  double mean(int i, double[] x, double[] inputs) {
    return Matrices.dot(matrix[i], x) + intercept[i] + Matrices.dot(control[i], inputs);
  }

  Equation withMatrix(double[][] other) {
    return new Equation(other, intercept, control, noise);
  }

  public Equation withIntercept(double[] other) {
    return new Equation(matrix, other, control, noise);
  }

  public Equation withControl(double[][] other) {
    return new Equation(matrix, intercept, other, noise);
  }

  /** Adds a change to the matrix, the intercept and the control, which lie side by side in it. */
  Equation plus(double[][] change) {
    int d = matrix[0].length;
    Equation sum =
        new Equation(RowMatrices.copy(matrix), intercept.clone(), RowMatrices.copy(control), noise);
    for (int i = 0; i < change.length; i++) {
      Matrices.add(1, Arrays.copyOf(change[i], d), sum.matrix[i]);
      sum.intercept[i] += change[i][d];
      Matrices.add(1, Arrays.copyOfRange(change[i], d + 1, change[i].length), sum.control[i]);
    }
    return sum;
  }

  Equation withNoise(FactoredCovariance other) {
    return new Equation(matrix, intercept, control, other);
  }
}
