package fastlssm.kernels.internal.plan;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.internal.backend.ScalarArithmetic;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Parts that change threads on their way. */
class RelayTest {
  private static final int LEGS = 200;

  @Test
  void theSlowThreadHandsItsPartOverAndEveryLegRunsInOrder() {
    Thread slow = Thread.currentThread();
    int[] next = new int[3];
    Set<Thread> ranFirstPart = ConcurrentHashMap.newKeySet();
    Relay.run(
        new Plan(ScalarArithmetic.INSTANCE, 3),
        LEGS,
        (part, leg) -> {
          assertEquals(next[part]++, leg);
          if (part == 0) {
            ranFirstPart.add(Thread.currentThread());
          }
          LockSupport.parkNanos(Thread.currentThread() == slow ? 8_000_000 : 2_000_000);
        });
    assertArrayEquals(new int[] {LEGS, LEGS, LEGS}, next);
    assertTrue(ranFirstPart.size() > 1);
  }

  @Test
  void anExecutorThatRunsOnePartAfterAnotherIsEnough() {
    int[] next = new int[3];
    Relay.run(
        new Plan(ScalarArithmetic.INSTANCE, 3, Runnable::run),
        LEGS,
        (part, leg) -> assertEquals(next[part]++, leg));
    assertArrayEquals(new int[] {LEGS, LEGS, LEGS}, next);
  }

  @Test
  void theFirstPartsFailureIsThrownThoughAnotherFailedSooner() {
    int[] ran = new int[3];
    Relay.Course course =
        (part, leg) -> {
          ran[part]++;
          if (part == 1 && leg == 150 || part == 2) {
            throw new ArithmeticException("part " + part);
          }
        };
    Plan plan = new Plan(ScalarArithmetic.INSTANCE, 3);
    assertEquals(
        "part 1",
        assertThrows(ArithmeticException.class, () -> Relay.run(plan, LEGS, course)).getMessage());
    assertArrayEquals(new int[] {LEGS, 151, 1}, ran);
  }
}
