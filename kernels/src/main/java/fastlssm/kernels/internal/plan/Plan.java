package fastlssm.kernels.internal.plan;

import fastlssm.kernels.internal.backend.Arithmetic;
import fastlssm.kernels.internal.backend.KernelWarmUp;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * What a job runs on.
 *
 * @param arithmetic the back end
 * @param threads how many parts the work is cut into; the calling thread takes one
 * @param executor runs the others
 */
public record Plan(Arithmetic arithmetic, int threads, Executor executor) {
  /** Daemon threads that end when they have been idle for a minute. */
  public static final Executor SHARED = new Workers();

  /** Runs on the shared workers. */
  public Plan(Arithmetic arithmetic, int threads) {
    this(arithmetic, threads, SHARED);
  }

  /** Runs part 0 to {@code threads − 1}, waits for all, and rethrows the first part's failure. */
  public void run(IntConsumer part) {
    if (threads == 1) {
      part.accept(0);
      return;
    }
    CompletableFuture<?>[] others = new CompletableFuture<?>[threads - 1];
    for (int i = 1; i < threads; i++) {
      int index = i;
      others[i - 1] = CompletableFuture.runAsync(() -> part.accept(index), executor);
    }
    try {
      part.accept(0);
    } finally {
      // The parts write to a workspace that must be quiet before anyone sees an error.
      CompletableFuture<Void> all = CompletableFuture.allOf(others);
      Workers.linger(all::isDone);
      all.exceptionally(reportedBelow -> null).join();
    }
    for (CompletableFuture<?> other : others) {
      try {
        other.join();
      } catch (CompletionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
  }

  /**
   * Has the kernels compiled for blocks of d × d, if another thread may be used. See {@link
   * KernelWarmUp#start}.
   */
  public void warmUp(int d, boolean linked) {
    if (threads > 1) {
      KernelWarmUp.start(arithmetic, d, linked, executor);
    }
  }

  /** Runs items 0 to {@code count − 1}, in one contiguous range a thread. */
  public void forEach(int count, IntConsumer item) {
    forEachWith(count, () -> item);
  }

  /** The same, with a visitor for each thread, which may hold scratch space. */
  public void forEachWith(int count, Supplier<IntConsumer> visitors) {
    run(
        part -> {
          IntConsumer item = visitors.get();
          int end = (int) ((long) count * (part + 1) / threads);
          for (int i = (int) ((long) count * part / threads); i < end; i++) {
            item.accept(i);
          }
        });
  }
}
