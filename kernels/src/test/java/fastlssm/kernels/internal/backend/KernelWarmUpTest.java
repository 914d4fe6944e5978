package fastlssm.kernels.internal.backend;

import static org.junit.jupiter.api.Assertions.assertEquals;

import fastlssm.kernels.Backend;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The warm-up runs in the background, where a failure would otherwise go unseen. */
class KernelWarmUpTest {
  @Test
  void eachShapeIsWarmedUpOnceAndStaysInsideItsWorkspace() {
    List<Runnable> tasks = new ArrayList<>();
    KernelWarmUp.start(ScalarArithmetic.INSTANCE, 1, true, tasks::add);
    assertEquals(0, tasks.size());
    for (int d : new int[] {1, 2, 3, 3, 7, 23, 24, 39, 40}) {
      KernelWarmUp.start(Backends.require(Backend.VECTOR), d, true, tasks::add);
    }
    assertEquals(6, tasks.size());
    tasks.forEach(Runnable::run);
  }
}
