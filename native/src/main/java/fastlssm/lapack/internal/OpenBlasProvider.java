package fastlssm.lapack.internal;

import dev.ludovic.netlib.blas.NativeBLAS;
import dev.ludovic.netlib.lapack.NativeLAPACK;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.NativeProvider;
import java.io.IOException;

/**
 * Loads BLAS and LAPACK: the libraries that netlib's properties name, or else the bundled OpenBLAS,
 * or else the system's. It asks netlib for the native implementations by name, since its general
 * entry point falls back to Java.
 */
public final class OpenBlasProvider implements NativeProvider {
  /** For {@link java.util.ServiceLoader}. */
  public OpenBlasProvider() {}

  @Override
  public Arithmetic load() {
    try (BundledOpenBlas bundle = new BundledOpenBlas()) {
      String blas = Binding.BLAS.connect(bundle);
      String lapack = Binding.LAPACK.connect(bundle);
      return new NativeArithmetic(
          NativeBLAS.getInstance(),
          NativeLAPACK.getInstance(),
          blas.equals(lapack) ? blas : blas + " and " + lapack);
    } catch (IOException | ClassNotFoundException | RuntimeException | LinkageError e) {
      StringBuilder reason = new StringBuilder("cannot load BLAS and LAPACK");
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        reason.append(": ").append(cause.getMessage() == null ? cause : cause.getMessage());
      }
      throw new IllegalStateException(reason.toString().replace('\n', ' '), e);
    }
  }
}
