package fastlssm.kernels;

import fastlssm.kernels.internal.backend.Backends;
import java.util.Locale;

/** What does the arithmetic. All back ends give the same results, up to rounding. */
public enum Backend {
  /** Picks by the size of the job. If the best choice cannot load, it logs why, once. */
  AUTO,
  /** SIMD, a stretch of time in each lane. Needs {@code --add-modules jdk.incubator.vector}. */
  VECTOR,
  /** BLAS and LAPACK. Needs the {@code fastlssm-native} artifact. */
  NATIVE,
  /** Plain Java, which runs everywhere. */
  SCALAR;

  /**
   * Loads this back end and says what it runs on.
   *
   * @return a line such as {@code vector (512-bit, 8 lanes)}
   * @throws BackendUnavailableException if it cannot load
   */
  public String describe() {
    return this == AUTO ? "auto (picks by size)" : Backends.require(this).description();
  }

  /** Returns the name in lower case, as the command line spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
