package fastlssm.kernels.internal.backend;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape of this JVM, and whether it can multiply and add in one step.
 *
 * <p>Code that uses it keeps to one loop nest a method, and passes a vector only to the JDK's own
 * methods, which C2 must inline. It may refuse to inline even the smallest helper, depending on
 * what it happened to compile first, and then boxes every vector that crosses the call. So each
 * fused multiply-add spells out both of its forms.
 *
 * <p>C2 also boxes at a shorthand such as {@code div} until that method has run often enough to
 * have a type profile. So the operations that are rare go through {@code lanewise}, where the
 * kernel's own profile counts.
 */
final class Simd {
  /** At most eight lanes, so that a byte holds a bit for each. */
  static final VectorSpecies<Double> S =
      DoubleVector.SPECIES_PREFERRED.length() > Byte.SIZE
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  static final int L = S.length();

  /** Without the instruction, {@code fma} goes through BigDecimal. */
  static final boolean FUSED = VmOptions.isOn("UseFMA");

  private Simd() {}
}
