package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.Arithmetic;
import fastlssm.kernels.internal.Backends;
import fastlssm.kernels.internal.Plan;
import java.util.List;

/** Plans that are sure to run the back end that they name. */
final class Engines {
  static final List<Backend> ALL = List.of(Backend.SCALAR, Backend.VECTOR, Backend.NATIVE);

  private Engines() {}

  /** Skips the test where OpenBLAS is not bundled. Anywhere else a missing back end fails. */
  static void assumeSupported(Backend backend) {
    assumeTrue(
        backend != Backend.NATIVE
            || (System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64")),
        "OpenBLAS is bundled only for Linux on x86-64");
  }

  static Plan plan(Backend backend, int threads) {
    assumeSupported(backend);
    Integer bits = Integer.getInteger("vector.bits");
    assumeTrue(bits == null || backend == Backend.VECTOR, "runs at the default width");
    Arithmetic arithmetic = Backends.require(backend);
    assertEquals(backend, arithmetic.backend());
    assertEquals(backend == Backend.VECTOR, arithmetic.lanes() > 1);
    if (bits != null) {
      assumeTrue(arithmetic.lanes() * Double.SIZE >= bits, "this CPU's vectors are narrower");
      assertEquals(bits, arithmetic.lanes() * Double.SIZE);
    }
    return new Plan(arithmetic, threads);
  }
}
