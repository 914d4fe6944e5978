package fastlssm.kernels.internal.plan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import fastlssm.kernels.internal.backend.ScalarArithmetic;
import org.junit.jupiter.api.Test;

/** Running a job's parts on several threads. */
class PlanTest {
  private final Plan plan = new Plan(ScalarArithmetic.INSTANCE, 3);

  @Test
  void everyItemRunsOnce() {
    int[] runs = new int[7];
    plan.forEach(runs.length, item -> runs[item]++);
    assertArrayEquals(new int[] {1, 1, 1, 1, 1, 1, 1}, runs);
  }

  @Test
  void theFirstFailureIsThrownAfterEveryPartHasEnded() {
    boolean[] ran = new boolean[3];
    ArithmeticException thrown =
        assertThrows(
            ArithmeticException.class,
            () ->
                plan.run(
                    part -> {
                      ran[part] = true;
                      if (part > 0) {
                        throw new ArithmeticException("part " + part);
                      }
                    }));
    assertEquals("part 1", thrown.getMessage());
    assertArrayEquals(new boolean[] {true, true, true}, ran);
  }
}
