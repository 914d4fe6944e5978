package fastlssm.kernels;

/** A job would not fit in the heap or in a Java array, and was refused before it began. */
public final class JobTooLargeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the error.
   *
   * @param message what the job needs, and what there is
   */
  public JobTooLargeException(String message) {
    super(message);
  }
}
