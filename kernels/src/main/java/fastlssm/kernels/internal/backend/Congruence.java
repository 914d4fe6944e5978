package fastlssm.kernels.internal.backend;

/** Forms BᵀSB for one B and many symmetric S, with a back end's dense product. Not thread-safe. */
public final class Congruence {
  private final Arithmetic arithmetic;
  private final int d;
  private final int width;
  private final double[] right;
  private final double[] left;
  private final double[] operand;
  private final double[] half;

  /** Prepares for a square B. */
  public Congruence(Arithmetic arithmetic, int d, double[] b) {
    this.arithmetic = arithmetic;
    this.d = d;
    width = arithmetic.rowLength(d);
    right = new double[d * width];
    left = new double[d * width];
    operand = new double[d * width];
    half = new double[d * width];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        right[i * width + j] = b[i * d + j];
        left[j * width + i] = b[i * d + j];
      }
    }
  }

  /** Returns BᵀSB, exactly symmetric. */
  public double[] of(double[] s) {
    for (int i = 0; i < d; i++) {
      System.arraycopy(s, i * d, operand, i * width, d);
    }
    arithmetic.denseMultiply(d, operand, right, half);
    arithmetic.denseMultiply(d, left, half, operand);
    double[] out = new double[d * d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j != i + 1; j++) {
        double mean = 0.5 * (operand[i * width + j] + operand[j * width + i]);
        out[i * d + j] = mean;
        out[j * d + i] = mean;
      }
    }
    return out;
  }
}
