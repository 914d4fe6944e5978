package fastlssm.kernels.internal.backend;

import com.sun.management.ThreadMXBean;
import fastlssm.kernels.Backend;
import fastlssm.kernels.internal.memory.Packed;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Gets the SIMD kernels compiled while the data are still being read and packed. Until C2 has
 * compiled it, vector code boxes every value and is fifty times slower. A real pass would reach the
 * kernels one by one, and send each back to the interpreter when it first took another branch.
 *
 * <p>It runs once in a JVM for each size of block, since sizes differ in their tiles. It works on
 * numbers of its own, so it changes no result.
 */
public final class KernelWarmUp {
  /** A JVM that has not compiled the kernels by then is left to do so as it goes. */
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** Larger blocks use the same kernels as these, or as the odd size below. */
  private static final int LARGEST = 24;

  private static final Set<Shape> ASKED = ConcurrentHashMap.newKeySet();

  /** Held by the warm-up that is under way. */
  private static final Lock RUNNING = new ReentrantLock();

  /** Whether a warm-up ran out of time, as it does in a JVM without C2. */
  private static volatile boolean futile;

  private record Shape(int d, boolean linked) {}

  private KernelWarmUp() {}

  /**
   * Starts in the background, for blocks of d × d, unless the back end needs none or has had one.
   *
   * @param linked whether the kernels of autoregressive residuals are needed too
   */
  public static void start(Arithmetic arithmetic, int d, boolean linked, Executor executor) {
    Shape shape = new Shape(d <= LARGEST ? d : LARGEST - d % 2, linked);
    if (arithmetic.backend() == Backend.VECTOR && !futile && ASKED.add(shape)) {
      executor.execute(
          () -> {
            RUNNING.lock();
            try {
              run(kernels(arithmetic, shape.d, linked));
            } finally {
              RUNNING.unlock();
            }
          });
    }
  }

  /** Waits for a warm-up that is under way, which leaves the processors to the compiler. */
  public static void await() {
    try {
      RUNNING.lockInterruptibly();
      RUNNING.unlock();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Calls each kernel, with and without its accumulating branch, until it no longer allocates. */
  private static void run(List<Consumer<Boolean>> kernels) {
    if (!(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean thread)) {
      return;
    }
    List<Consumer<Boolean>> cold = new ArrayList<>(kernels);
    long began = System.nanoTime();
    do {
      cold.removeIf(
          kernel -> {
            long before = thread.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 32; i++) {
              kernel.accept(i % 2 == 0);
            }
            return thread.getCurrentThreadAllocatedBytes() == before;
          });
      if (System.nanoTime() - began > LONGEST_NANOS) {
        futile = true;
      }
    } while (!cold.isEmpty() && !futile);
  }

  /**
   * C2 lays out and allocates registers by the profile, so the inner loops must run longest here
   * too.
   */
  private static List<Consumer<Boolean>> kernels(Arithmetic on, int d, boolean linked) {
    Arena arena = new Arena(on);
    int row = d * arena.lanes;
    int width = on.subsetWidth(Packed.size(d));
    int zeros = arena.take(8L * (d * d + width));
    int out = arena.take(8L * (d * d + width));
    int unit = arena.take(Packed.size(d));
    int pivots = arena.take(d);
    int scratch = arena.take((d + 4L) * d);
    int tables = arena.take(on.subsetScratch(8, 8) / arena.lanes);
    arena.open();
    double[] w = arena.memory();
    for (int i = 0; i < d; i++) {
      int diagonal = unit + Packed.index(i, i) * arena.lanes;
      Arrays.fill(w, diagonal, diagonal + arena.lanes, 1);
    }
    double[] table = new double[8 * on.paddedColumns(d)];
    int[] bits = {-1, -1, -1, -1, -1, -1, 1, 0};
    double[] plain = new double[d * on.rowLength(d)];
    byte[] patterns = new byte[16];
    List<Consumer<Boolean>> neighbours =
        List.of(
            add ->
                on.combineNeighbours(
                    w, 1, 4, zeros + 4 * on.lanes(), zeros + 4 * on.lanes(), zeros, out),
            add -> on.symmetricCrossMoment(w, d, zeros, zeros, zeros, out),
            add -> on.spread(w, patterns.length, patterns, 0, out));
    List<Consumer<Boolean>> common =
        List.of(
            add -> on.multiply(w, d, 2, 8, zeros, row, zeros, row, out, row, add),
            add -> on.invert(w, d, unit, zeros, pivots, scratch),
            add -> on.sumSubsets(w, bits.length, width, 8, bits, zeros, out, add, tables),
            add -> on.weigh(w, 2, Math.min(d, 5), 8, zeros, table, out, row),
            add -> on.apply(w, d, zeros, zeros, out, add),
            add -> on.applyPacked(w, d, zeros, zeros, out),
            add -> on.turn(w, d, zeros, zeros, out),
            add -> on.turnPacked(w, d, zeros, zeros, out),
            add -> on.invertPaired(w, d, unit, zeros, zeros, pivots, scratch),
            add -> on.unpack(w, d, zeros, out),
            add -> on.addMirrored(w, d, zeros, out),
            add -> on.add(w, 2 * d + 3, zeros, out),
            add -> on.secondMoment(w, d, zeros, zeros, out, add),
            add -> on.denseMultiply(Math.min(d, 4), plain, plain, plain),
            add -> on.denseSubtractOuter(d, plain, plain, plain),
            add -> on.multiplyPivots(w, d, pivots, add ? pivots : zeros));
    return linked ? Stream.concat(common.stream(), neighbours.stream()).toList() : common;
  }
}
