package fastlssm.kernels.internal.backend;

/** The service through which the native module offers its arithmetic. */
public interface NativeProvider {
  /**
   * Loads the native libraries.
   *
   * @throws IllegalStateException with the reason, if they cannot load
   */
  Arithmetic load();
}
