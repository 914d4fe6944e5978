package fastlssm.kernels.internal.memory;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks of the arrays that callers pass. */
public final class Arguments {
  private Arguments() {}

  /** Checks the length of an array that may be absent. */
  public static void length(String name, double @Nullable [] array, long expected) {
    if (array != null && array.length != expected) {
      throw new IllegalArgumentException(
          name + " must have " + expected + " entries, but has " + array.length);
    }
  }

  /** Checks an array's length, and that it holds no NaN or infinity. */
  public static void finite(String name, double[] array, long expected) {
    length(name, Objects.requireNonNull(array, name), expected);
    for (int i = 0; i < array.length; i++) {
      if (!Double.isFinite(array[i])) {
        throw new IllegalArgumentException(name + "[" + i + "] is " + array[i]);
      }
    }
  }
}
