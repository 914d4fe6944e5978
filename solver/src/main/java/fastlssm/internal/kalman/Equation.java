package fastlssm.internal.kalman;

import fastlssm.internal.Matrices;

/**
 * Either half of a system: target = matrix · x + intercept + control · u + noise.
 *
 * @param matrix A or C
 * @param intercept b or d
 * @param control B or D; no columns if there are no inputs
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

  Equation withNoise(FactoredCovariance other) {
    return new Equation(matrix, intercept, control, other);
  }
}
