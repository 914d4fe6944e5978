package fastlssm.kernels;

/** A back end that was asked for by name cannot run in this JVM. */
public final class BackendUnavailableException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the error.
   *
   * @param backend the back end that was asked for
   * @param reason why it cannot load
   */
  public BackendUnavailableException(Backend backend, String reason) {
    super("the " + backend + " back end is not available: " + reason);
  }
}
