package fastlssm.kernels.internal.plan;

import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Daemon threads that stay awake for a moment after each task. A fit hands out its next task within
 * a millisecond or two, and waking a sleeping core can take as long in a virtual machine.
 */
final class Workers implements Executor {
  private static final long AWAKE_NANOS = 3_000_000;

  private final ConcurrentLinkedDeque<AtomicReference<@Nullable Runnable>> awake =
      new ConcurrentLinkedDeque<>();
  private final Executor asleep =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "fastlssm-worker");
            thread.setDaemon(true);
            return thread;
          });

  /** Waits a moment for a condition, giving way to any thread that has work. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void linger(BooleanSupplier until) {
    long began = System.nanoTime();
    while (!until.getAsBoolean() && System.nanoTime() - began < AWAKE_NANOS) {
      Thread.yield();
    }
  }

  @Override
  public void execute(Runnable task) {
    AtomicReference<@Nullable Runnable> slot = awake.pollFirst();
    if (slot == null || !slot.compareAndSet(null, task)) {
      asleep.execute(() -> serve(task));
    }
  }

  private void serve(Runnable first) {
    for (Runnable task = first; task != null; task = next()) {
      task.run();
    }
  }

  private @Nullable Runnable next() {
    AtomicReference<@Nullable Runnable> slot = new AtomicReference<>();
    awake.addFirst(slot);
    linger(() -> slot.get() != null);
    awake.remove(slot);
    // Any value closes the slot to a caller that has just taken it from the deque.
    return slot.getAndSet(() -> {});
  }
}
