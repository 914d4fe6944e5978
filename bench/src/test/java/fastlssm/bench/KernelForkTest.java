package fastlssm.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** The search for kernels that allocate sees them, and leaves none out. */
class KernelForkTest {
  @Test
  void onlyAllocationThatGrowsWithTheStepsIsAFault() {
    AtomicReference<byte[]> kept = new AtomicReference<>();
    Kernel fixed = Kernel.of("fixed", steps -> () -> kept.set(new byte[200_000]));
    Kernel boxing = Kernel.of("boxing", steps -> () -> kept.set(new byte[80 * steps]));
    List<String> faults = KernelFork.faults(List.of(boxing), 0);
    assertEquals(1, faults.size());
    assertTrue(faults.get(0).startsWith("boxing: "), faults.get(0));
    assertEquals(List.of(), KernelFork.faults(List.of(fixed), 60));
  }

  @Test
  void theKernelsUseEveryOperation() {
    Set<String> unused = new TreeSet<>();
    Arrays.stream(Arithmetic.class.getMethods())
        .filter(method -> Arrays.asList(method.getParameterTypes()).contains(double[].class))
        .map(Method::getName)
        .forEach(unused::add);
    Arithmetic watched =
        (Arithmetic)
            Proxy.newProxyInstance(
                Arithmetic.class.getClassLoader(),
                new Class<?>[] {Arithmetic.class},
                (proxy, method, arguments) -> {
                  unused.remove(method.getName());
                  return method.invoke(ScalarArithmetic.INSTANCE, arguments);
                });
    Kernel.all(new Plan(watched, 1)).forEach(kernel -> kernel.brief().run());
    assertEquals(Set.of(), unused);
  }
}
