package fastlssm.kernels.internal.backend;

/** The elements that {@link Arithmetic#filterAutoregression} carries from one step to the next. */
public final class AutoregressionState {
  /** The parameters: the persistence φ, and the variances of a shock and of a reading's noise. */
  public static final int PHI = 0, SHOCK = 1, NOISE = 2;

  /** The prediction for the next step. */
  public static final int MEAN = 3, VARIANCE = 4;

  /** The product of the innovations' variances, and the sum of their standardised squares. */
  public static final int PRODUCT = 5, SQUARES = 6;

  /** Added to a decaying mean, which would otherwise sink into denormals across a long gap. */
  static final double FLOOR = 1e-200;

  private AutoregressionState() {}
}
