package fastlssm.internal.vb;

import fastlssm.kernels.internal.backend.ScalarArithmetic;
import fastlssm.kernels.internal.plan.Plan;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Shares the series out among a plan's threads, if there are enough of them to pay for it. Each
 * series has its own result, so nothing depends on the number of threads.
 *
 * @param plan the threads
 */
public record SeriesLoop(Plan plan) {
  /** Stays on the calling thread. */
  public static final SeriesLoop SERIAL = new SeriesLoop(new Plan(ScalarArithmetic.INSTANCE, 1));

  /** The entries of d × d matrices that pay for handing a share to another thread. */
  private static final int THREAD_ENTRIES = 2_500;

  /** Visits each series. Each thread gets a visitor of its own, which may hold scratch space. */
  void run(int series, int d, Supplier<IntConsumer> visitors) {
    long worthwhile = (long) series * d * d / THREAD_ENTRIES;
    int parts = (int) Math.max(1, Math.min(plan.threads(), worthwhile));
    new Plan(plan.arithmetic(), parts, plan.executor()).forEachWith(series, visitors);
  }
}
