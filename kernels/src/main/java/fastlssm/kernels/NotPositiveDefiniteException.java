package fastlssm.kernels;

/** The factorisation of a chain met a pivot that is not a positive, finite number. */
public final class NotPositiveDefiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  /** The block's index. */
  private final int step;

  /**
   * Creates the error.
   *
   * @param step the index of the block, from 0
   */
  public NotPositiveDefiniteException(int step) {
    super("the block at step " + step + " is not positive definite, or is not finite");
    this.step = step;
  }

  /** Returns the index of the block at which the factorisation failed, from 0. */
  public int step() {
    return step;
  }
}
