package fastlssm.internal.hierarchy;

import fastlssm.internal.Cholesky;
import java.util.function.IntFunction;

/** Refuses a matrix that is not positive definite, and says where in the hierarchy it is. */
public final class Definite {
  private Definite() {}

  /** Factorises a d × d covariance or precision, or refuses it. */
  public static Cholesky factor(int d, double[] matrix, int level, int step) {
    return Cholesky.of(d, matrix).orElseThrow(() -> failure(level).apply(step));
  }

  /** Returns what makes the error for a bad pivot at a step. */
  public static IntFunction<ArithmeticException> failure(int level) {
    return step ->
        new ArithmeticException(
            "the precision of level %s at step %s is not positive definite, or is not finite"
                .formatted(level, step));
  }
}
