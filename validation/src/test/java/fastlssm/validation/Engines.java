package fastlssm.validation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.Backends;
import fastlssm.kernels.internal.plan.Plan;
import java.util.List;

/** Plans that are sure to run the back end that they name. */
public final class Engines {
  /** The back ends to test. In a JVM that is held to narrower vectors only SIMD has changed. */
  public static final List<Backend> ALL =
      Integer.getInteger("vector.bits") == null
          ? List.of(Backend.SCALAR, Backend.VECTOR, Backend.NATIVE)
          : List.of(Backend.VECTOR);

  /** The name of {@link #ALL}, for a {@code FieldSource}. */
  public static final String EACH = "fastlssm.validation.Engines#ALL";

  private Engines() {}

  /** Skips the test where OpenBLAS is not bundled. Anywhere else a missing back end fails. */
  public static void assumeSupported(Backend backend) {
    assumeTrue(
        backend != Backend.NATIVE
            || (System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").matches("amd64|aarch64")),
        "OpenBLAS is bundled only for Linux on x86-64 and ARM");
  }

  public static Plan plan(Backend backend, int threads) {
    assumeSupported(backend);
    Integer bits = Integer.getInteger("vector.bits");
    Arithmetic arithmetic = Backends.require(backend);
    assertEquals(backend, arithmetic.backend());
    assertEquals(backend == Backend.VECTOR, arithmetic.lanes() > 1);
    if (bits != null && backend == Backend.VECTOR) {
      assumeTrue(arithmetic.lanes() * Double.SIZE >= bits, "this CPU's vectors are narrower");
      assertEquals(bits, arithmetic.lanes() * Double.SIZE);
    }
    return new Plan(arithmetic, threads);
  }
}
