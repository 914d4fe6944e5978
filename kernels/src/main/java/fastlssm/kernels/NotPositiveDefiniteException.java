package fastlssm.kernels;

/** The factorisation of a chain met a pivot that is not a positive, finite number. */
public final class NotPositiveDefiniteException extends ArithmeticException {
  private static final long serialVersionUID = 1;

  /** The block's index. */
  private final int step;

  /** The chain's index. */
  private final int chain;

  /**
   * Creates the error.
   *
   * @param step the index of the block, from 0
   */
  public NotPositiveDefiniteException(int step) {
    super("the block at step " + step + " is not positive definite, or is not finite");
    this.step = step;
    chain = 0;
  }

  /**
   * Creates the error for one chain of a batch.
   *
   * @param chain the index of the chain, from 0
   * @param step the index of the block within it
   */
  public NotPositiveDefiniteException(int chain, int step) {
    super(
        "the block at step %s of chain %s is not positive definite, or is not finite"
            .formatted(step, chain));
    this.step = step;
    this.chain = chain;
  }

  /** Returns the index of the chain in a batch; 0 for a single chain. */
  public int chain() {
    return chain;
  }

  /** Returns the index of the block at which the factorisation failed, from 0. */
  public int step() {
    return step;
  }
}
