package fastlssm.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

/** Counts the bytes that all threads allocate. */
final class Allocation {
  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final Map<Long, Long> seen = new HashMap<>();

  /** Returns the bytes since the last call, of which the call's own are a few hundred. */
  long lap() {
    long[] ids = threads.getAllThreadIds();
    long[] totals = threads.getThreadAllocatedBytes(ids);
    long bytes = 0;
    for (int i = 0; i < ids.length; i++) {
      // A thread that has just ended gives −1.
      bytes += Math.max(0, totals[i] - seen.getOrDefault(ids[i], 0L));
      seen.put(ids[i], totals[i]);
    }
    return bytes;
  }

  /** Returns the bytes that some work takes. */
  long of(Runnable work) {
    lap();
    work.run();
    return lap();
  }
}
