package fastlssm.kernels.internal.backend;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape of this JVM, and the one gated multiply-add.
 *
 * <p>Code that uses it keeps to one loop nest a method, and passes vectors only to helpers as small
 * as these: when C2 fails to inline a call, it boxes every vector that crosses it.
 */
final class Simd {
  /** At most eight lanes, so that a byte holds a bit for each. */
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > Byte.SIZE
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  static final int L = SPECIES.length();

  /** Without the instruction, {@code fma} goes through BigDecimal. */
  private static final boolean FUSED = VmOptions.isOn("UseFMA");

  private Simd() {}

  static DoubleVector load(double[] array, int offset) {
    return DoubleVector.fromArray(SPECIES, array, offset);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /** Returns a·b + c. */
  static DoubleVector fma(DoubleVector a, DoubleVector b, DoubleVector c) {
    return FUSED ? a.fma(b, c) : a.mul(b).add(c);
  }
}
