package fastlssm.bench;

import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.backend.Backends;
import fastlssm.kernels.internal.plan.Plan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** One JVM of {@code bench/run forks}: it warms every kernel, and prints those that allocate. */
public final class KernelFork {
  /** The exit status when a kernel allocates. */
  static final int ALLOCATES = 4;

  /** The passes in a row that must be clean, since C2 goes on to compile the callers. */
  private static final int CLEAN_PASSES = 10;

  private KernelFork() {}

  /** Takes the seed of the kernels' order, and the seconds that each may take to warm up. */
  public static void main(String[] args) {
    List<Kernel> kernels =
        new ArrayList<>(Kernel.all(new Plan(Backends.require(Backend.VECTOR), 2)));
    // The first kernel meets the JDK's vector code before that has any profile.
    Collections.shuffle(kernels, new Random(Long.parseLong(args[0]) * 0x9e37_79b9L));
    List<String> faults = faults(kernels, Double.parseDouble(args[1]));
    faults.forEach(System.out::println);
    System.exit(faults.isEmpty() ? 0 : ALLOCATES);
  }

  /** Goes through the kernels twice, since a later one can undo the compiled code of an earlier. */
  static List<String> faults(List<Kernel> kernels, double patience) {
    Allocation allocation = new Allocation();
    List<String> faults = new ArrayList<>();
    for (int round = 0; round < 2 && faults.isEmpty(); round++) {
      for (Kernel kernel : kernels) {
        long growth = settle(kernel, allocation, patience);
        if (growth > Kernel.SLACK) {
          faults.add(kernel.name() + ": " + growth / Kernel.STEPS + " bytes a step");
        }
      }
    }
    return faults;
  }

  /** Returns 0 once the kernel is clean, or else its last growth. */
  private static long settle(Kernel kernel, Allocation allocation, double patience) {
    long end = System.nanoTime() + (long) (patience * 1e9);
    for (int clean = 0; clean < CLEAN_PASSES; ) {
      long growth = kernel.growth(allocation);
      if (growth > Kernel.SLACK && System.nanoTime() > end) {
        return growth;
      }
      clean = growth > Kernel.SLACK ? 0 : clean + 1;
    }
    return 0;
  }
}
